"""Read graphs from files, and write results and scenarios to files.

A reader in `formats` turns an `InputFile` into `Contents`, which are plain tables. `assembly` then
makes all the guesses, in the same way for every format, and builds the scenario.
"""
