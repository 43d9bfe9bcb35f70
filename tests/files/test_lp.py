"""The LP format, and the faults that HiGHS alone would pass over."""

import pytest

SAME = {
    "constant on the left": {"2 cake <= 12": "2 cake - 3 <= 9"},
    "several constants": {"bread + cake >= 2": "1e+1 + bread - 4 + cake\n + .5 >= 8.5"},
    "constant, then a nameless bound": {"= 6": "+ 1 = 7", " cake <= 3": " 0 <= cake <= 3"},
    "constant, and a negative right side": {"+ spare = 6": "- 8 + spare = - 2"},
    "typeset signs": {"<=": "≤", ">=": "≥", "+ 10": "−2 + 12"},
    "lazy rows": {" flour:": "Lazy Constraints\n flour:"},
    "lazy rows with a level": {" orders:": "LAZY CONSTRAINTS 2\n orders:"},
    "only lazy rows": {"Subject To": "lazy constraints"},
    "other words": {"Maximize": "MAX", "Subject To": "s.t.", "End": "end"},
}

REFUSED = {
    "decimal comma": ({"1.5 bread": "1,5bread"}, 5, "decimal point"),
    "decimal comma in a constant": ({"+ 10": "+ 10,5"}, 3, "decimal point"),
    "nan": ({"+ 10": "+ nan"}, 3, "must be finite"),
    "brackets": ({"bread + cake": "2(bread + cake)"}, 6, "brackets do not group"),
    "dash": ({"bread + spare": "bread–spare"}, 7, "minus sign"),
    "missing sign": ({"bread + spare": "bread spare"}, 7, "expected `+` or `-`"),
    "quadratic in indexed names": (
        {"+ 10": "+ [ x[1] ^2 + 2 x[1] * x[a-b] ] / 2"},
        None,
        "quadratic",
    ),
    "an indexed name in a message": ({"bread + spare": "bread x[a-1]"}, 7, "x[a-1]"),
    "no end": ({"End": ""}, 10, "expected `end`"),
    "more after the end": ({"End": "End\n cake >= 1"}, 12, "expected end of file"),
    "quadratic": ({"+ 10": "+ [ cake^2 ] / 2"}, None, "quadratic terms"),
    "quadratic row": ({"+ spare": "+ [ spare^2 ]"}, 7, "quadratic constraints"),
    "semi-continuous": ({"End": "Semi-continuous\n cake\nEnd"}, None, "semi-continuous"),
    "integer": ({"End": "General\n cake\nEnd"}, None, "integer columns"),
    "huge cost": ({"5 cake": "1e999 cake"}, None, "c[1] is inf"),
    "huge entry": ({"2 cake": "1e20 cake"}, None, "1e+15"),
}


@pytest.mark.parametrize("dialect", SAME)
def test_dialects(bakery, dialect):
    model = bakery.read(bakery.edit(bakery.lp, SAME[dialect]))
    bakery.check(model)
    assert model.messages == ()


@pytest.mark.parametrize("fault", REFUSED)
def test_faults_are_named_with_their_line(bakery, fault):
    edits, line, cause = REFUSED[fault]
    bakery.refuses(bakery.edit(bakery.lp, edits), line, cause)


def test_a_constant_behind_many_other_warnings(bakery):
    rows = "".join(f" r{k}: x + x <= 9\n" for k in range(12))
    model = bakery.read(f"Min\n x\nst\n{rows} last: x - 1 >= 2\nEnd\n")
    assert model.problem.row_lower[-1] == 3
    assert model.problem.A[0, 0] == 2
    assert model.messages[0].startswith("line 4: variable `x` appears more than once")


def test_integer_columns_on_request(bakery):
    model = bakery.read(bakery.lp.replace("End", "General\n cake\nEnd"), relax=True)
    bakery.check(model)
    assert model.relaxed


@pytest.mark.parametrize("name", ["x(1,2)", "x((a)_b)", "info", "CO₂", "kg/h"])
def test_names_that_only_look_like_arithmetic(bakery, name):
    model = bakery.read(bakery.lp.replace("cake", name))
    bakery.check(model, col_names=["bread", name, "spare"])
    assert model.messages == ()


def test_a_name_that_may_be_a_fraction(bakery):
    model = bakery.read(bakery.lp.replace("cake", "cake/2"))
    assert model.messages == ("line 3: 'cake/2' is a name, not a fraction",)


def test_rows_that_share_a_name_are_kept_without_names(bakery):
    model = bakery.read(bakery.lp.replace("flour:", "oven:"))
    bakery.check(model, row_names=None)
    assert "same name" in model.messages[0]


GUROBI = (
    "\\ Model m\n\\ LP format - for model browsing. Use MPS format to capture full model detail.\n"
)


@pytest.mark.parametrize(
    ("head", "name"),
    [
        *(("", name) for name in ["make[oak,1]", "x[('a-b',_-1)]", 'x["a b"][2]', "t[12:00,<5]"]),
        *((GUROBI, name) for name in ["make[oak-1,2]", "New-York", "st[1]", "x[(0.5,1e-3]"]),
        *((GUROBI, name) for name in ["Na+", "a+b", "up->down", "x^2", "x[1", "x*"]),
    ],
)
def test_gurobis_names(bakery, head, name):
    edits = {"cake": name, "oven": f"oven-{name}" if head else "oven[1]", "<= 12": "- 3 <= 9"}
    model = bakery.read(head + bakery.edit(bakery.lp, edits))
    rows = [edits["oven"], "orders", "flour"]
    bakery.check(model, col_names=["bread", name, "spare"], row_names=rows)
    assert model.messages == ()


@pytest.mark.parametrize("word", ["x+y", "x-y", "z[a-1]-x"])
def test_a_sum_typed_into_gurobis_file_without_spaces_gets_a_remark(bakery, word):
    model = bakery.read(f"{GUROBI}Min\n x + y + z[a-1]\nst\n c: {word} >= 1\nEnd\n")
    assert model.problem.col_names[-1] == word
    assert model.messages[0].startswith(f"line 6: {word!r} is one name")


def test_a_dash_between_indexed_names_is_a_minus_in_other_files(bakery):
    model = bakery.read("Min\n x[1]-y[1]\nst\n c: x[1]+2y[1]>=1\nEnd\n")
    assert (model.problem.col_names, model.problem.c.tolist()) == (("x[1]", "y[1]"), [1, -1])


@pytest.mark.parametrize(
    ("edits", "remark"),
    [
        ({"5 cake + 10": "10 + 5 cake;"}, "line 3: 'cake;' is a name"),
        ({"cake <= 3": "bread,cake <= 3"}, "line 9: 'bread,cake' is one name, not a list"),
        ({"cake <= 3": "cakes <= 3"}, "line 9: 'cakes' is in no row"),
    ],
)
def test_a_slip_that_makes_a_column_gets_a_remark(bakery, edits, remark):
    assert bakery.read(bakery.edit(bakery.lp, edits)).messages[0].startswith(remark)


@pytest.mark.parametrize("head", ["", "/* A plan */\n", "// A plan\n"])
def test_lp_solves_format_is_named(bakery, head):
    bakery.refuses(f"{head}max: 3 oak + 2 ash;\nhours: oak + ash <= 4;\n", 1, "lp_solve")
