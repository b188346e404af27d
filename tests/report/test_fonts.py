"""A name in another script is drawn in a PNG, where the machine has a font for it."""

import subprocess

import pytest

from tests.report.support import PAIR
from tests.support import program


@pytest.mark.parametrize(
    ("language", "names"),
    [("zh-cn", ("記憶研究", "再現実験")), ("ko", ("기억연구", "재현실험"))],
)
def test_two_names_of_one_length_look_different(api, language, names):
    """A font that lacks them draws one box for every character of a script."""
    if not subprocess.check_output([program("fc-list"), f":lang={language}"]):
        pytest.skip("needs a font, such as Debian's fonts-wqy-microhei")
    plots = [api.post("/v1/plots/pair?format=png", json=PAIR | {"study": name}) for name in names]
    assert [plot.status_code for plot in plots] == [200, 200]
    assert plots[0].content != plots[1].content
