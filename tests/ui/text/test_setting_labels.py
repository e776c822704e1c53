from psipm_core import Settings
from psipm_core.settings import DECLARED
from psipm_ui.text.setting_labels import format_differences, format_setting


def test_every_choice_has_its_own_label():
    for name, declared in DECLARED.items():
        assert len({format_setting(name, c) for c in declared.choices}) == len(declared.choices)


def test_differences_name_the_method_once_and_give_the_time_limit_its_unit():
    changed = Settings(safeguards=False, time_limit=1.5)
    assert format_differences(changed, Settings()) == "Method: Published, Time limit: 1.5 s"
    assert format_differences(Settings(), changed) == "Method: Automatic, Time limit: none"
