"""Bad input gets a problem that names the field and the cause."""

import pytest

PAIR = {"estimate_o": 0.5, "se_o": 0.2, "estimate_r": 0.25, "se_r": 0.1}
Z = "z_o=3&z_r=2&c=1"


def assert_problem(response, field, cause, status=422):
    assert response.status_code == status, response.text
    assert response.headers["Content-Type"] == "application/problem+json"
    problem = response.json()
    assert problem["status"] == status
    assert problem["errors"][0]["field"] == field
    assert cause in problem["errors"][0]["message"]
    assert cause in problem["detail"]


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        ({"se_r": None}, "se_r", "is required"),
        ({"se_r": -0.1}, "se_r", "greater than 0"),
        ({"se_r": "small"}, "se_r", '"small"'),
        ({"se_r": True}, "se_r", "must be a number"),
        ({"se_r": "0,1"}, "se_r", "decimal point"),
        ({"se_r": 8.99e307}, "se_r", "missing code of Stata"),
        ({"se_r": [0.1, 0.2]}, "se_r", "not a list"),
        ({"se_r": 1e-9}, "se_r", "beyond ±1e6"),
        ({"methods": ["edgingtn"]}, "methods", "did you mean edgington?"),
        ({"aplha": 0.05}, "aplha", "did you mean alpha?"),
        ({"alpha": 5}, "alpha", "add its sign: 5% is 0.05"),
        ({"methods": "fisher", "weight_ratio": 3}, "weight_ratio", "has no effect"),
        ({"c": 2}, "c", "contradicts the standard errors"),
    ],
)
def test_a_bad_field(api, change, field, cause):
    assert_problem(api.post("/v1/assess", json=PAIR | change), field, cause)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (b"", "is empty"),
        (b'{"z_o": 3,', "invalid JSON"),
        (b"\xff\xfe\x00\xd8", ""),
        (b"[1, 2]", "one JSON object"),
        (b'{"z_o": 3, "z_o": 4}', "more than once"),
    ],
)
def test_a_bad_body(api, body, cause):
    assert_problem(api.post("/v1/p-value", content=body), "body", cause)


@pytest.mark.parametrize(
    ("url", "field", "cause"),
    [
        (f"/v1/p-value?{Z}&c=2", "c", "given twice"),
        (f"/v1/p-value?{Z}&format=csv&format=json", "format", "given twice"),
        (f"/v1/p-value?{Z}&fromat=csv", "fromat", "did you mean format?"),
        (f"/v1/p-value?{Z}&format=xlsx", "format", "one of json, csv"),
        (f"/v1/p-value?{Z}&columns=a:c", "columns", "not a field"),
        (f"/v1/p-value?{Z}&method=bayes", "method", "must be one of"),
        (f"/v1/p-value?{Z}&alpha=inf", "alpha", "finite"),
        ("/v1/methods?name=fisher", "name", "not a field"),
    ],
)
def test_a_bad_query(api, url, field, cause):
    assert_problem(api.get(url), field, cause)


def test_a_field_in_both_query_and_body(api):
    assert_problem(api.post("/v1/assess?se_o=0.3", json=PAIR), "se_o", "given twice")


def test_an_option_at_its_default_is_harmless(api):
    assert api.get(f"/v1/p-value?{Z}&method=fisher&weight_ratio=2").status_code == 200


def test_a_long_value_is_quoted_in_part(api):
    detail = api.post("/v1/assess", json=PAIR | {"se_r": "q" * 5000}).json()["detail"]
    assert 0 < detail.count("q") <= 80


def test_an_unknown_route_and_a_wrong_method_are_problems_too(api):
    assert "did you mean /v1/p-value?" in api.get("/v1/pvalue").json()["detail"]
    response = api.get("/v1/assess/batch")
    assert (response.status_code, response.headers["Allow"]) == (405, "POST")
    assert response.json()["title"] == "Method Not Allowed"


@pytest.mark.parametrize(
    ("query", "table", "field", "cause"),
    [
        ("", "", "file", "empty"),
        ("", "name,effect\na,1", "file", '"name", "effect", and lacks estimate_o or'),
        ("", "z_o,Z (O),z_r\n1,2,3", "z_o", "two columns"),
        ("columns=zo:z_o", "z,z_r\n1,2", "columns", 'no column "zo"'),
        ("columns=z_o:z", "z,z_r\n1,2", "columns", '"z" is not a field'),
        ("columns=z", "z,z_r\n1,2", "columns", "must be pairs"),
        ("alpha=2", "z_o,z_r\n1,2", "alpha", "below 0.5"),
        ("margin=0.1", "z_o,z_r\n1,2", "margin", "used by no row"),
        ("alpha=0.05", "z_o,z_r,alpha\n1,2,0.01", "alpha", "used by no row"),
        ("by=z_o", "z_o,z_r\n1,2", "by", "not a field"),
        ("effect_type=r", "fiso,se_fiso,fisr,se_fisr\n1,1,1,1", "effect_type", "is fisher_z"),
    ],
)
def test_a_bad_table(api, query, table, field, cause):
    assert_problem(api.post(f"/v1/assess/batch?{query}", content=table), field, cause)


def test_a_form_holds_only_the_file(api):
    file = {"file": ("t.csv", b"z_o,z_r\n1,2")}
    response = api.post("/v1/assess/batch", files=file, data={"alpha": "0.05"})
    assert_problem(response, "alpha", "in the query")
    cut = {"Content-Type": "multipart/form-data; boundary=b"}
    body = b'--b\r\nContent-Disposition: form-data; name="file"\r\n\r\nz_o,z_r\n1,2'
    assert_problem(api.post("/v1/assess/batch", content=body, headers=cut), "file", "cut short")
