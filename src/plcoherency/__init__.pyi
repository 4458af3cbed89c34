# The public names. Type checkers read this file, and so does `__init__.py`.

from ._core.fit import Fit as Fit
from ._core.pair import checked_pair as checked_pair
from ._core.settings import checked_scales as checked_scales
from ._estimator import estimator as estimator
from ._many.pairs import pairwise as pairwise
from ._many.pairs import rho_matrix as rho_matrix
from ._many.windows import rolling as rolling
from ._scaling.fit import ScalingFit as ScalingFit
from ._scaling.fit import fit_scaling as fit_scaling
from ._simulation.sample import Sample as Sample
from ._simulation.sample import Truth as Truth
from ._spectral.coherency import SquaredCoherency as SquaredCoherency
from ._spectral.coherency import squared_coherency as squared_coherency
from ._spectral.wavelet.fit import WaveletFit as WaveletFit
from ._spectral.whittle.fit import WhittleFit as WhittleFit
from ._stored.study import open_study as open_study
from .errors import CoherencyWarning as CoherencyWarning
from .errors import ConvergenceWarning as ConvergenceWarning
from .errors import DataError as DataError
from .errors import LevelsWarning as LevelsWarning
from .errors import MisfitWarning as MisfitWarning
from .errors import OutlierWarning as OutlierWarning
from .errors import RepeatedValuesWarning as RepeatedValuesWarning
from .errors import SeasonalWarning as SeasonalWarning
from .errors import SettingError as SettingError
from .errors import ShortSeriesWarning as ShortSeriesWarning
from .errors import WeakCorrelationWarning as WeakCorrelationWarning
from .methods.ape import ApeFit as ApeFit
from .methods.ape import ape as ape
from .methods.dcca import dcca as dcca
from .methods.dmca import dmca as dmca
from .methods.hxa import hxa as hxa
from .methods.wavelet import wavelet as wavelet
from .methods.whittle import whittle as whittle
from .processes.disturbed_arfima import disturbed_arfima as disturbed_arfima
from .processes.flat_coherency import flat_coherency as flat_coherency
from .processes.mixed_arfima import mixed_arfima as mixed_arfima
from .processes.mixed_fgn import mixed_fgn as mixed_fgn
from .processes.power_law_coherency import power_law_coherency as power_law_coherency
from .processes.truncated_arfima import truncated_arfima as truncated_arfima

__version__: str
