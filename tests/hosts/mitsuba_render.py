"""Renders scene.xml into a PFM file. It runs in the Python that has Mitsuba."""

import importlib
import sys

if __name__ == "__main__":
    mitsuba = importlib.import_module("mitsuba")
    mitsuba.set_variant("scalar_rgb")
    mitsuba.Bitmap(mitsuba.render(mitsuba.load_file(sys.argv[1]))).write(sys.argv[2])
