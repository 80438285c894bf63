def test_dwell_and_passage_times(run, file):
    # After the first stay, cut short, the stays last 20, 10, 40 and 30 frames; the last is cut too.
    states = "ab" * 50 + "cd" * 10 + "ab" * 5 + "cd" * 20 + "ab" * 15 + "cd" * 3
    result = run(file("\n".join(states)), "--sequence", "--method", "qbar", "--modules", 2)
    assert result.nodes["qbar"].to_dict() == {"a": 0, "b": 0, "c": 1, "d": 1}
    dwell = result.table("dwell_times")[["stays", "mean", "longest"]]
    assert dwell.to_numpy().tolist() == [[2, 20, 30], [2, 30, 40]]
    passages = result.table("passage_times")[["source", "target", "passages", "mean"]]
    assert passages.to_numpy().tolist() == [[0, 1, 2, 20], [1, 0, 2, 30]]
