"""The app and the command line. None of it is a public interface.

Each folder imports only those after it: `cli`; the pages' `explore`, `plan`, `tune` and `learn`;
`display`; `controls`; `player`; `workspace`; `text`.
"""
