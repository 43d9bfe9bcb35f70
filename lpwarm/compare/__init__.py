"""Our methods beside HiGHS's own, on files and on generated LPs."""
