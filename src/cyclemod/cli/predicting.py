"""`cyclemod predict`: check the output file, then predict, write and print."""

import sys
from pathlib import Path

from cyclemod._utils.flags import Flags
from cyclemod._utils.messages import collected
from cyclemod._utils.process import contained
from cyclemod.api.predict import predicted
from cyclemod.cli.printing import progress_bar, say
from cyclemod.io.inputs import Files
from cyclemod.io.stored.model import model_path
from cyclemod.io.writing.destination import Destination, Inputs
from cyclemod.io.writing.frames import write_frames
from cyclemod.options import PREDICT_OPTIONS


@contained()
def run_prediction(
    model: str, inputs: list[str], output: Path, flags: Flags, *, quiet: bool
) -> None:
    with collected() as messages, progress_bar(shown=not quiet):
        read = Inputs([*inputs, str(model_path(model))])
        destination = Destination(output.parent, "predict", read)
        destination.check([output.name])
        frames = predicted(model, Files(inputs), {name: flags[name] for name in PREDICT_OPTIONS})
        raw_names = bool(flags["raw_names"])
        destination.write(
            lambda stage: write_frames(frames, stage / output.name, raw_names=raw_names)
        )
    say([] if quiet else messages.notes, sys.stdout)
    say((f"Warning: {warning}" for warning in messages.warnings), sys.stderr)
    say([] if quiet else [f"Wrote {frames.series.row_count:,} frames to {output}."], sys.stdout)
