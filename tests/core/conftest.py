"""The papers' own data, where R has them."""

import io

import pandas as pd
import pytest

from tests.support import rscript


@pytest.fixture(scope="session")
def projects():
    """The 143 unrounded pairs of four replication projects, on Fisher's z scale, by study."""
    text = rscript("write.csv(ReplicationSuccess::RProjects)", packages=["ReplicationSuccess"])
    pairs = pd.read_csv(io.StringIO(text), index_col="study")
    return pairs.assign(
        z_o=pairs.fiso / pairs.se_fiso,
        z_r=pairs.fisr / pairs.se_fisr,
        c=(pairs.se_fiso / pairs.se_fisr) ** 2,
    )
