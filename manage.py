#!/usr/bin/env python3
"""Runs the same commands as `manyways`."""

from translation.cli import main

if __name__ == "__main__":
    main()
