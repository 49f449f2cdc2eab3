"""Sets the import hook in each Python process that `abcstruct run` starts.

`run` puts this folder first on PYTHONPATH, which worker processes inherit.
"""

import os
import sys

_folder = os.path.dirname(__file__)
_hook = os.path.join(os.path.dirname(_folder), "import_hook.py")
_names = {
    "__name__": "abcstruct_import_hook",
    "REPLACES_SOLVERS": "_ABCSTRUCT_REPLACE_SOLVERS" in os.environ,
}
with open(_hook, "rb") as _file:
    exec(compile(_file.read(), _hook, "exec"), _names)

# Make way for the environment's own sitecustomize, which this one hides.
sys.path[:] = [entry for entry in sys.path if entry != _folder]
_this_module = sys.modules.pop(__name__)
try:
    __import__(__name__)
except ModuleNotFoundError as error:
    if error.name != __name__:
        raise
finally:
    sys.modules.setdefault(__name__, _this_module)
