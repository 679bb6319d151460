"""The estimates that follow from counts by a formula, and so would give them back.

Nobody has to declare them. Each usual formula is tried on a table's true figures, and is taken for
the rows that it reproduces. What no formula reproduces, such as a hazard ratio, is an estimate from
a model. Rounding and pooling then apply the formulas to other counts.
"""
