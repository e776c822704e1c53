"""The widgets and dialogs that take a visitor's input, most of them in the sidebar.

A widget stores nothing itself: it shows a part of the scenario, and writes changes back to it.
"""
