"""Made-up responses, in the shapes that Google Forms and Microsoft Forms save."""

import csv
import io
import random
import warnings
from datetime import date, datetime

import pytest
from sheets import workbook

import fair_matroid as fm
from fair_matroid.io.formats.sources import Upload
from fair_matroid.io.messages import options_in

pytestmark = pytest.mark.filterwarnings("error::fair_matroid.ReadingWarning")

RECORD = ["ID", "Start time", "Completion time", "Email", "Name", "Last modified time"]


def file(rows, name="form.csv"):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return Upload(name, text.getvalue().encode())


def google(questions, *answers):
    stamped = [[f"6/1/2027 9:{k:02}:17", *row] for k, row in enumerate(answers)]
    return file([["Timestamp", *questions], *stamped])


def microsoft(questions, *answers):
    """Each answer starts with the account's address and name."""
    rows = [
        [k + 1, f"6/1/27 9:{k:02}:17", f"6/1/27 9:{k:02}:43", *row[:2], "", *row[2:]]
        for k, row in enumerate(answers)
    ]
    return file([[*RECORD, *questions], *rows])


def goods(*names):
    return Upload("goods.xlsx", workbook([["good"], *([name] for name in names)]))


def liked(problem):
    rows = problem.valuations.items()
    return {agent: {good: value for good, value in row.items() if value} for agent, row in rows}


def doubted(*source, **options):
    with warnings.catch_warnings(action="ignore"):
        problem = fm.read_problem(*source, **options)
    return problem, problem.account.doubts


def refusal(*source, **options):
    with pytest.raises(fm.InvalidInput) as caught:
        fm.read_problem(*source, **options)
    return caught.value.message


def offered(message):
    return {option.name: option.value for option in options_in(message)}


def test_a_ranking_in_one_cell():
    form = microsoft(
        ["Rank these, best first"],
        ["i@x.org", "Ida Ek", "Tea, hot;Cake;Jam;"],
        ["j@x.org", "Jon Ek", "Jam;Tea, hot;"],
    )
    assert liked(fm.read_problem(people=form, choices="Rank these, best first", name="Name")) == {
        "Ida Ek": {"Tea, hot": 3, "Cake": 2, "Jam": 1},
        "Jon Ek": {"Jam": 3, "Tea, hot": 2},
    }


@pytest.mark.parametrize("seed", range(30))
def test_ticks_come_back_as_they_were_joined(seed):
    rng = random.Random(seed)
    names = ["Mon, early", "Mon, late", "Bees, wasps, ants", "Oil", "A; B", "Chess (new, free)"]
    separator = rng.choice([", ", ",", ";", "; ", "\n"])
    ticked = {who: rng.sample(names, rng.randint(0, 6)) for who in ("Ida", "Jon", "Kit")}
    end = rng.choice(["", separator])
    rows = [[who, separator.join(each) + end * bool(each)] for who, each in ticked.items()]
    problem = fm.read_problem(goods(*names), people=google(["Name", "Can"], *rows), ticks="Can")
    assert liked(problem) == {who: dict.fromkeys(each, 1) for who, each in ticked.items()}


@pytest.mark.parametrize(
    ("cells", "names", "doubt"),
    [
        (["Tea, Cake", "Cake", "Tea, Jam"], ["Tea", "Cake", "Jam"], None),
        (["Tea (hot, Sweet), Jam", "Jam"], ["Tea (hot, Sweet)", "Jam"], None),
        (["Tea, 3D art", "Tea"], ["Tea", "3D art"], None),
        (["Mon, 3 May, Tue, 4 May", "Tue, 4 May"], ["Mon, 3 May", "Tue, 4 May"], "as one good"),
        (["Salt, Pepper, Oil", "Oil", "Salt, Pepper"], ["Salt", "Pepper", "Oil"], "may be one"),
        (["Mon, Am, Mon, Pm", "Pm", "Am"], ["Mon", "Am", "Pm"], "may be one"),
        (["Mon, Am, Tue, Pm", "Mon, Pm", "Tue, Am"], ["Mon", "Am", "Tue", "Pm"], "may be one"),
    ],
)
def test_commas_with_no_table_of_goods(cells, names, doubt):
    form = google(["Name", "Can"], *zip(("Ida", "Jon", "Kit"), cells, strict=False))
    problem, doubts = doubted(people=form, ticks="Can")
    assert list(problem.account.goods) == names
    assert [doubt in each for each in doubts] == ([True] if doubt else [])


def test_single_choices_with_commas_stay_whole():
    rows = [["Ida", "Lyon, France", "Pau, France"], ["Jon", "Pau, France", "Lyon, France"]]
    form = google(["Name", "First", "Second"], *rows)
    towns = ("Lyon, France", "Pau, France")
    assert fm.read_problem(people=form, choices="First,Second").account.goods == towns
    problem, doubts = doubted(people=form, choices="First", skip="Second")
    assert problem.account.goods == towns and "as one good" in doubts[0]


def test_goods_that_share_one_of_several_columns_tie():
    form = google(["Name", "First", "Second"], ["Ida", "Tea, Jam", ""], ["Jon", "Jam", "Tea"])
    assert liked(fm.read_problem(people=form, choices="First,Second")) == {
        "Ida": {"Tea": 2, "Jam": 2},
        "Jon": {"Jam": 2, "Tea": 1},
    }


def test_an_ambiguous_list_is_refused_and_semicolons_settle_it():
    table = goods("Salt", "Pepper", "Salt, Pepper", "Oil")

    def form(cell):
        return google(["Name", "Can"], ["Ida", cell])

    assert "can be read as" in refusal(table, people=form("Oil, Salt, Pepper"), ticks="Can")
    problem = fm.read_problem(table, people=form("Oil;Salt, Pepper;"), ticks="Can")
    assert liked(problem) == {"Ida": {"Oil": 1, "Salt, Pepper": 1}}
    problem = fm.read_problem(table, people=form("Salt;Pepper"), ticks="Can")
    assert liked(problem) == {"Ida": {"Salt": 1, "Pepper": 1}}
    problem, doubts = doubted(table, people=form("Salt, Pepper"), ticks="Can")
    assert liked(problem) == {"Ida": {"Salt, Pepper": 1}} and "can be read as" in doubts[0]


def test_an_unknown_entry_is_named_and_can_be_passed_over():
    form = google(["Name", "Can"], ["Ida", "Tea, None of these, Jam"], ["Jon", "None of these"])
    advice = offered(refusal(goods("Tea", "Jam"), people=form, ticks="Can"))
    problem = fm.read_problem(goods("Tea", "Jam"), people=form, ticks="Can", **advice)
    assert liked(problem) == {"Ida": {"Tea": 1, "Jam": 1}, "Jon": {}}


def test_lists_that_no_option_names():
    form = google(["Name", "Can"], ["Ida", "Tea, Jam"], ["Jon", "Jam"])
    assert offered(refusal(people=form)) == {"ticks": "Can", "choices": "Can"}
    _, doubts = doubted(goods("Tea", "Jam"), people=form)
    assert offered(doubts[0])["forbid"] == "Can"


def test_days_away_in_a_workbook_where_a_lone_date_became_a_date():
    nights = Upload("n.xlsx", workbook([["night"], *([date(2027, 5, day)] for day in (3, 4, 5))]))
    rows = [
        ["Timestamp", "Name", "Away"],
        [datetime(2027, 4, 1, 9, 1, 7), "Ida", "5/3/2027, 5/4/2027"],
        [datetime(2027, 4, 1, 9, 2, 7), "Jon", date(2027, 5, 5)],
    ]
    problem = fm.read_problem(nights, people=Upload("f.xlsx", workbook(rows)), forbid="Away")
    assert problem.forbidden == {"Ida": ["2027-05-03", "2027-05-04"], "Jon": ["2027-05-05"]}


def test_a_date_with_two_meanings_among_the_goods_is_refused():
    form = google(["Name", "Away"], ["Ida", "5/3/2027"])
    message = refusal(goods("2027-05-03", "2027-03-05"), people=form, forbid="Away")
    assert "can be read as" in message


def test_forbid_finds_its_column_among_the_people_beside_a_long_table():
    bids = file([["agent", "good", "value"], ["Ida", "Tea", 5], ["Ida", "Jam", 7]], "bids.csv")
    staff = file([["name", "allergy"], ["Ida", "Jam"]])
    problem = fm.read_problem(values=bids, people=staff, forbid="allergy")
    assert problem.forbidden == {"Ida": ["Jam"]} and liked(problem) == {"Ida": {"Tea": 5}}
    assert "No file has that name" in refusal(goods("Tea"), people=staff, forbid="absent.csv")


@pytest.mark.parametrize(
    "words",
    [("1st", "2nd"), ("1st choice", "2nd choice"), ("1. Wahl", "2. Wahl"), ("第1希望", "第2希望")],
)
def test_a_grid_of_ranks_in_words(words):
    first, second = words
    rows = [["Ida", "Room 12", first, second], ["Jon", "Room 3", second, first]]
    form = google(["Name", "Room", "Pick [Tea]", "Pick [Jam]"], *rows)
    assert "ranks" in offered(refusal(people=form))
    assert liked(fm.read_problem(people=form, ranks=True)) == {
        "Ida": {"Tea": 2, "Jam": 1},
        "Jon": {"Tea": 1, "Jam": 2},
    }


def test_numbered_words_beside_plain_ranks_are_no_ranks():
    rows = [["Ida", "Room 1", "Room 2", 1, 2], ["Jon", "Room 2", "Room 1", 2, 1]]
    problem, _ = doubted(people=google(["Name", "From", "To", "Tea", "Jam"], *rows), ranks=True)
    assert problem.account.goods == ("Tea", "Jam")


@pytest.mark.parametrize(
    "form",
    [
        microsoft(["Your name", "Tea"], ["anonymous", "", "Ida", 5], ["anonymous", "", "Jon", 7]),
        microsoft(["Tea", "Name2"], ["anonym", "anonym", 5, "Ida"], ["anonym", "anonym", 7, "Jon"]),
        google(["Comments", "Name", "Tea"], ["Thanks", "Ida", 5], ["Hello", "Jon", 7]),
        google(["Well?", "Name", "Tea"], ["Glad to help", "Ida", 5], ["No car", "Jon", 7]),
        google(["Class", "Name", "Tea"], ["Red", "Ida", 5], ["Red", "Jon", 7]),
    ],
)
def test_a_first_column_that_names_nobody_gives_way(form):
    problem = fm.read_problem(people=form)
    assert problem.valuations == {"Ida": {"Tea": 5}, "Jon": {"Tea": 7}}
    stated = {option.name: option.value for option in problem.account.layout_options}
    assert fm.read_problem(people=form, **stated).valuations == problem.valuations


def test_addresses_stay_the_agents_and_a_note_offers_the_names():
    rows = [["i@x.org", "Ida", "Ek", 5], ["j@x.org", "Jon", "Ek", 7]]
    form = google(["Username", "First name", "Last name", "Tea"], *rows)
    account = fm.read_problem(people=form).account
    assert account.agents == ("i@x.org", "j@x.org")
    [advice] = filter(None, map(offered, account.notes))
    assert fm.read_problem(people=form, **advice).account.agents == ("Ida Ek", "Jon Ek")


@pytest.mark.parametrize("halves", [("First name", "Last name"), ("Etunimi", "Sukunimi")])
@pytest.mark.parametrize("latest", [False, True])
def test_two_people_with_one_first_name_are_never_merged(halves, latest):
    form = google([*halves, "Tea"], ["Ida", "Ek", 5], ["Ida", "Oy", 7])
    advice = offered(refusal(people=form, latest=latest))
    assert "skip" not in advice
    problem = fm.read_problem(people=form, name=advice["name"], latest=latest)
    assert problem.valuations == {"Ida Ek": {"Tea": 5}, "Ida Oy": {"Tea": 7}}


def test_namesakes_with_different_addresses_are_never_merged():
    form = google(["Name", "Mail", "Tea"], ["Ida Ek", "a@x.org", 5], ["Ida Ek", "b@x.org", 7])
    name = offered(refusal(people=form, latest=True))["name"]
    problem, _ = doubted(people=form, name=name, latest=True)
    assert problem.account.agents == ("a@x.org", "b@x.org")


def test_a_repeated_address_is_named_and_either_advice_settles_it():
    rows = [["Ida Ek", "i@x.org", 5], ["Jon", "j@x.org", 6], ["Ida", "I@x.org", 7]]
    form = google(["Name", "Mail", "Tea"], *rows)
    problem, [doubt] = doubted(people=form)
    assert len(problem.valuations) == 3 and "latest" in offered(doubt)
    assert len(fm.read_problem(people=form, keep=offered(doubt)["keep"]).valuations) == 3
    problem, [doubt] = doubted(people=form, latest=True)
    assert problem.valuations == {"Jon": {"Tea": 6}, "Ida": {"Tea": 7}}
    assert len(fm.read_problem(people=form, latest=True, **offered(doubt)).valuations) == 3


@pytest.mark.parametrize(("heading", "entry"), [("Your name", "Ida Ek"), ("Student number", "s17")])
def test_a_repeat_shows_in_any_column_that_identifies(heading, entry):
    rows = [["a@x.org", entry, 5], ["j@x.org", "Z", 6], ["b@x.org", entry, 7]]
    _, [doubt] = doubted(people=google(["Mail", heading, "Tea"], *rows))
    assert "rows 2" in doubt and heading in doubt


def test_an_address_that_most_share_identifies_nobody():
    rows = [[name, "tutor@x.org", 5] for name in ("Ida", "Jon", "Kit")]
    problem, _ = doubted(people=google(["Name", "Tutor", "Tea"], *rows), latest=True)
    assert problem.account.agents == ("Ida", "Jon", "Kit")


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2027/03/02 1:05:03 PM GMT", "2027/03/02 11:05:03 AM GMT"),
        ("2027/03/02 1:05:03 AM GMT", "2027/03/02 12:05:03 AM GMT"),
        ("2027/03/02 下午1:05:03", "2027/03/02 上午11:05:03"),
        ("1/4/2027 9:00:01", "13/3/2027 9:00:01"),
        ("4/1/27 9:00:01", "3/13/27 9:00:01"),
        ("3/10/2027 9:00:01", "3/9/2027 9:00:01"),
    ],
)
def test_latest_goes_by_the_timestamp_and_not_by_the_row(later, earlier):
    form = file([["Timestamp", "Name", "Tea"], [later, "Ida", 7], [earlier, "ida", "oops"]])
    assert fm.read_problem(people=form, latest=True).valuations == {"Ida": {"Tea": 7}}


def test_latest_refuses_dates_whose_order_is_unclear():
    rows = [["3/4/2027 9:00:01", "Ida", 7], ["4/3/2027 9:00:01", "Ida", 5]]
    head = ["Timestamp", "Name", "Tea"]
    assert fm.read_problem(people=file([head, *rows]), latest=True).valuations["Ida"] == {"Tea": 5}
    unsorted = file([head, *rows, ["1/1/2027 9:00:01", "Jon", 1]])
    assert "day or the month" in refusal(people=unsorted, latest=True)


def test_a_second_answer_is_refused_with_latest_as_the_advice():
    form = google(["Name", "Tea"], ["Ida", 5], ["Ida", 7])
    assert list(offered(refusal(people=form))) == ["latest"]


def test_a_bid_given_twice_is_settled_for_the_later():
    bids = file([["agent", "good", "value"], ["Ida", "Tea", 5], ["Ida", "Tea", 7]])
    skip = offered(refusal(values=bids))["skip"]
    assert fm.read_problem(values=bids, skip=skip).valuations == {"Ida": {"Tea": 7}}


def test_blank_cells_and_blank_responses_are_counted():
    form = google(["Name", "Tea", "Jam"], ["Ida", 5, ""], ["Jon", "", ""], ["Kit", 4, 9])
    account = fm.read_problem(people=form).account
    assert account.agents == ("Ida", "Jon", "Kit")
    assert (
        "3 empty cells" in account.brief() and '1 blank response: row 3 ("Jon")' in account.brief()
    )


@pytest.mark.parametrize("latest", [False, True])
def test_responses_with_no_names_are_not_one_person(latest):
    form = microsoft(["Tea"], ["anonymous", "", 5], ["anonymous", "", 7])
    advice = offered(refusal(people=form, latest=latest))
    problem = fm.read_problem(people=form, latest=latest, **advice)
    assert problem.valuations == {"1": {"Tea": 5}, "2": {"Tea": 7}}

    ticks = google(["Can"], ["Tea;Jam"], ["Jam"])
    assert offered(refusal(people=ticks, ticks="Can", latest=latest)) == {"name": "Timestamp"}


def test_a_stand_in_among_addresses_is_not_one_person():
    form = microsoft(["Tea"], ["anonymous", "", 5], ["i@x.org", "", 6], ["anonymous", "", 7])
    assert "latest" not in offered(refusal(people=form, latest=True))


def test_the_advice_on_choices_holds_a_column_in_which_all_agree():
    rows = [["Ida", "Tea", "Jam", "Oil"], ["Jon", "Tea", "Oil", "Jam"]]
    form = google(["Name", "First", "Second", "Third"], *rows)
    assert offered(refusal(people=form))["choices"] == "First,Second,Third"


def test_very_small_numbers_are_no_ranks():
    form = google(["Name", "Tea", "Jam"], ["Ida", "1e-300", "2e-300"], ["Jon", "3e-300", "0"])
    assert fm.read_problem(people=form).valuations["Jon"]["Tea"] * 10**300 == 3


def test_a_grid_of_tick_boxes():
    form = google(["Name", "Free [Mon]", "Free [Tue]"], ["Ida", "am, pm", "am"], ["Jon", "pm", ""])
    advice = offered(refusal(people=form))
    assert liked(fm.read_problem(people=form, **advice)) == {
        "Ida": {"Mon am": 1, "Mon pm": 1, "Tue am": 1},
        "Jon": {"Mon pm": 1},
    }
    table = goods("tue-am", "mon-pm", "mon-am")
    assert liked(fm.read_problem(table, people=form, **advice))["Jon"] == {"mon-pm": 1}


def test_names_under_an_unknown_heading_are_taken_with_a_warning():
    form = microsoft(["Wie heißt du?", "Tea"], ["anonym", "", "Ida", 5], ["anonym", "", "Jon", 7])
    problem, [doubt] = doubted(people=form)
    assert problem.account.agents == ("Ida", "Jon")
    assert fm.read_problem(people=form, **offered(doubt)).account.agents == ("Ida", "Jon")


def test_a_list_of_staff_with_one_manager_raises_no_doubt():
    rows = [["name", "team name", "manager"], ["Ida", "Red", "m@x.org"], ["Jon", "Blue", "m@x.org"]]
    account = fm.read_problem(goods("Tea"), people=file(rows)).account
    assert not any(map(offered, account.notes))


@pytest.mark.parametrize("names", [("ida ek", "jon oy"), ("48211", "48307"), ("Ida", "Jon")])
def test_a_first_column_that_serves_keeps_naming_the_people(names):
    rows = [[name, f"{k}@x.org", 5 + k] for k, name in enumerate(names)]
    problem, _ = doubted(people=google(["Tunnus", "Mail", "Tea"], *rows, ["", "", ""]))
    assert (problem.account.agents, problem.account.goods) == (names, ("Tea",))


def test_a_name_may_be_asked_for_last():
    form = google(["Tea", "Name"], [5, "Ida"], [5, "Jon"])
    assert fm.read_problem(people=form).valuations == {"Ida": {"Tea": 5}, "Jon": {"Tea": 5}}
    form = google(["Tea", "Jam", "Name"], [5, 1, "Ida"], [7, 4, "Jon"])
    assert 'name="Name"' in doubted(people=form)[1][0]
    assert fm.read_problem(people=form, name="Name").valuations["Jon"] == {"Tea": 7, "Jam": 4}


def test_one_number_beside_a_grid_in_words_is_not_quietly_the_only_good():
    questions = ["Name", "How many?", "Free? [Mon]", "Free? [Tue]"]
    form = google(questions, ["Ida", 1, "Yes", "No"], ["Jon", 2, "No", "No"])
    with pytest.warns(fm.ReadingWarning, match=r"Free\? \[Mon\].*Free\? \[Tue\].*scale="):
        fm.read_problem(people=form)


def test_two_questions_in_words_beside_as_many_goods_need_no_warning():
    questions = ["Name", "Tea", "Jam", "Driving?", "Staying?"]
    form = google(questions, ["Ida", 8, 1, "Yes", "No"], ["Jon", 3, 7, "No", "No"])
    assert fm.read_problem(people=form).valuations["Jon"] == {"Tea": 3, "Jam": 7}


def test_a_form_given_as_the_table_is_not_called_a_list_of_pairs():
    response = [1, "6/1/27 9:01:17", "6/1/27 9:01:43", "i@x.org", "Ida", "Ice;Mud"]
    form = file([[*RECORD[:-1], "Rank the projects"], response])
    with pytest.raises(fm.InvalidInput) as error, pytest.warns(fm.ReadingWarning):
        fm.read_problem(form)
    advised = {option.name for option in options_in(error.value.message)}
    assert "people" in advised and "values" not in advised
