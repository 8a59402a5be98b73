"""A simulated pressure balance with a hidden truth, to handle and to test uncertainties on. See docs/bench.md."""

from pgnb.bench._analysis import AIR as AIR
from pgnb.bench._analysis import bridge_uncertainties as bridge_uncertainties
from pgnb.bench._analysis import dial_calibration as dial_calibration
from pgnb.bench._analysis import gap_line as gap_line
from pgnb.bench._bench import HIDDEN as HIDDEN
from pgnb.bench._bench import MOST_SEED as MOST_SEED
from pgnb.bench._bench import SOUND as SOUND
from pgnb.bench._bench import Bench
from pgnb.bench._coach import Coach as Coach
from pgnb.bench._operator import Step as Step
from pgnb.bench._procedures import procedure as procedure
from pgnb.bench._procedures import rehearse
from pgnb.bench._progress import skipped as skipped
from pgnb.bench._reveal import Revealed as Revealed
from pgnb.bench._sheet import CLOSE_ENOUGH as CLOSE_ENOUGH
from pgnb.bench._sheet import is_vented as is_vented
from pgnb.bench._tasks import EXPLAINED as EXPLAINED
from pgnb.bench._tasks import FAULTS
from pgnb.bench._tasks import STATED_AT as STATED_AT
from pgnb.bench._tasks import TASKS as TASKS
from pgnb.bench._tasks import faults_of as faults_of

__all__ = ["FAULTS", "Bench", "rehearse"]
