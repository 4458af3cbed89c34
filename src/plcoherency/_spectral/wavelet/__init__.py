"""The wavelet estimator: measure the coherency in each octave, and test whether it falls.

An octave is the periods from 2 to 4 steps, 4 to 8, and so on. A band is a part of an octave, and a
stretch is a run of neighbouring octaves (`grid.py`). The steps, in order:

1. Take out what is not random (`deterministic.py`): gaps filled in both series, then any clear
   trends, level shifts (`shifts.py`) and slow cycles, which are sought in the means of blocks
   (`blocks.py`). In one series, each lowers the coherency at long scales.
2. Prewhiten each series with an autoregression of its own (`whitening.py`).
3. Taper the ends, if they would leak into a steep spectrum or hold its slow power (`whitening.py`).
4. Flatten what is left of each spectrum, and turn its lines down (`whitening.py`).
5. Align the phases: take out a delay, and each series' own dynamics (`alignment.py`).
6. Measure each octave's correlation and its variance (`curve.py`).
7. Test for a relation (`relation.py`) and for a fall, and give the verdict (`verdict.py`). If a
   filter could explain a fall, test again without the octaves that it emptied (`high_pass.py`).
8. Fit H_rho, with its interval, to the octaves that the verdict names (`slope.py`).

Steps 2 and 4 are filters, which leave the population's coherency as it is. Steps 1, 3 and 5 act
only on clear evidence, so most pairs pass through unchanged. `octaves.py` runs steps 2 to 6,
`pair_fit.py` runs the rest, `sentences.py` puts it into words, `doubts.py` warns, and `fit.py`
is what the caller gets.

A constant said to be "by judgement" is a round number that was not optimised. What vouches for it
is how often the whole test finds a fall, false or true, in the studies `nulls`, `contest` and
`outside`.
"""
