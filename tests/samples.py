"""Published figures that the tests of several packages use."""

LEITWEG_ID = "04011000-1234512345-06"  # the example of its specification
