"""Plan: the sizes by scenario, and adopting one."""

from playwright.sync_api import expect

ORIGINAL = {"statistic_o": "t(38) = 2.5"}


def test_a_click_adopts_a_scenario(visit, api):
    rows = api.post("/v1/sample-size/scenarios", json=ORIGINAL).json()["rows"]
    sizes = {row["scenario"]: str(row["n_r"]) for row in rows}
    visit.open("plan", **ORIGINAL)
    table = visit.rows("Sample size by scenario")
    assert [cells[0] for cells in table.values()] == list(sizes.values())
    assert table["The effect is as published"][-1] == "In use"
    expect(visit.field("design_prior")).to_be_hidden()

    for scenario, title in (
        ("uncertain", "As published, with its uncertainty"),
        ("conclusive", "A clear answer either way"),
        ("half", "Half of it"),
    ):
        visit.press(f"Use: {title}")
        expect(visit.headline).to_contain_text(f"{sizes[scenario]} participants")
        assert visit.rows("Sample size by scenario")[title][-1] == "In use"
    visit.expect_values(design_prior="", shrinkage="0.5")
    assert not visit.errors
