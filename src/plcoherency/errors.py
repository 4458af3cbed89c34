"""The errors and warnings that the library raises."""


class SettingError(ValueError):
    """An argument cannot work, whatever the values in the series."""


class DataError(ValueError):
    """The series, or the file that holds them, cannot give an estimate."""


class CoherencyWarning(UserWarning):
    """Base of every reason not to trust an estimate."""


class WeakCorrelationWarning(CoherencyWarning):
    """The correlation changes sign across scales or cannot be told from zero."""


class LevelsWarning(CoherencyWarning):
    """A series looks like levels, such as prices, where increments are expected."""


class RepeatedValuesWarning(CoherencyWarning):
    """A series has a long run of one value, or what looks like a missing-data code."""


class ShortSeriesWarning(CoherencyWarning):
    """The series are too short for the method to say much."""


class ConvergenceWarning(CoherencyWarning):
    """The search for the maximum of the likelihood stopped short of it."""


class MisfitWarning(CoherencyWarning):
    """The fitted model does not describe the data."""
