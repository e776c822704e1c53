"""The Learn page: lessons in which a student predicts a result and then runs the solver."""

from psipm_ui.display.page import start_page
from psipm_ui.learn.page import show_lesson

workspace, _ = start_page("Learn")
show_lesson(workspace)
