from cyclemod.io.writing import frames as frames_file


def test_frames_has_a_row_for_each_input_row(run, file, monkeypatch):
    monkeypatch.setattr(frames_file, "_ROWS_AT_ONCE", 3)
    table = 'run,s\nA,x\nB,"y,1"\nA,"y,1"\nB,x\nA,x\nB,\nB,end\n'
    result = run(file(table), "--sequence", "--column", "s", "--trajectory", "run")
    assert (result.folder / "frames.csv").read_text().splitlines() == [
        "trajectory,frame,node,module,cmsm,qbar,q,probability",
        *(
            "A,0,x,0,0,0,0,1.0",
            'B,0,"y,1",0,0,0,0,1.0',
            'A,1,"y,1",0,0,0,0,1.0',
            "B,1,x,0,0,0,0,1.0",
        ),
        *("A,2,x,0,0,0,0,1.0", "B,2,,0,,,,1.0", "B,3,end,0,,,,1.0"),
    ]
