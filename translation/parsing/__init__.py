"""Running a file's reader in a process of its own, under a cap on memory and processor time.

The function must be importable by its name, and its arguments and results must pickle. A keyword
argument `warn` is called in the caller's process. What the function raises is raised there too.
"""

from translation.parsing.child import start_fork_server
from translation.parsing.pool import TooCostly, run, stream

__all__ = ["TooCostly", "run", "start_fork_server", "stream"]
