"""The parts of the Algorithms page. Python turns a recording into frames, and the browser plays them."""
