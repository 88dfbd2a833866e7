"""Each algorithm once more, in plain NumPy and with the papers' symbols, to be read beside one's notes.

X and y are on the working scale, with m degrees of freedom: n − 1 once they are centred. Nothing here is
quick. The tests hold each compiled engine to its twin here, step by step.
"""
