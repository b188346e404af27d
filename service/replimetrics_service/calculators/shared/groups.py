"""The headings under which the spec, the page and the command line list the routes."""

JUDGE = "Judge a pair"
DESIGN = "Design for a criterion"
REGISTRATION = "Register a plan"
CORRESPONDENCE = "Design for correspondence"
PLAN = "Design for a goal"
MULTI = "Several replications"
EVIDENCE = "More evidence"
REPORTS = "Reports and plots"
LISTS = "Catalogues"

GROUPS = {
    "judge": JUDGE,
    "design": DESIGN,
    "registration": REGISTRATION,
    "correspondence": CORRESPONDENCE,
    "plan": PLAN,
    "multi": MULTI,
    "evidence": EVIDENCE,
    "reports": REPORTS,
    "catalogues": LISTS,
}
"""Each heading, by the name of its router."""
