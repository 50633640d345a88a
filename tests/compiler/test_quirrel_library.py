"""Each function of `std::math`, `std::string` and `std::time`, on a known case and on odd ones."""

import json
from random import Random

import pytest

from compiler.quirrel.library import POINTWISE
from compiler.types.kinds import NUMBER, STRING
from compiler.values.json import dump_json, to_json
from tests.support.language import compiled, evaluated

HEAD = """import std::math::* import std::string::* import std::time::*
pi := 3.141592653589793; e := 2.718281828459045
t := "2012-02-29T23:30:15.250+01:00"; later := "2013-04-02T00:00:00Z";"""
KNOWN = {
    "[abs(neg 2), ceil(1.2), floor(neg 1.2), round(2.5), rint(2.5), signum(0)]": [
        2,
        2,
        -2,
        3,
        2,
        0,
    ],
    "[sqrt(2.25), cbrt(neg 27), pow(2, neg 2), hypot(5, 12)]": [1.5, -3, 0.25, 13],
    "[exp(0), expm1(0), log(e), log10(1000), log1p(e - 1)]": [1, 0, 1, 3, 1],
    "[sin(pi / 6), cos(pi / 3), tan(pi / 4), toDegrees(pi), toRadians(90) / pi]": [
        0.5,
        0.5,
        1,
        180,
        0.5,
    ],
    "[asin(1) / pi, acos(0.5) * 3 / pi, atan(1) / pi, atan2(1, neg 1) / pi]": [0.5, 1, 0.25, 0.75],
    "[sinh(log(2)), cosh(log(2)), tanh(log(2))]": [0.75, 1.25, 0.6],
    "[getExponent(1000), ulp(1) * 2 ^ 52, copySign(3, neg 1), IEEEremainder(11, 3)]": [
        9,
        1,
        -3,
        -1,
    ],
    "[minOf(1, 2), maxOf(1, 2), roundTo(1.255, 2)]": [1, 2, 1.26],
    '[length("añ😀"), trim(" a "), toUpperCase("a"), toLowerCase("B")]': [3, "a", "A", "b"],
    '[isEmpty(""), intern("a"), parseNum("1e2"), numToString(1.50)]': [True, "a", 100, "1.5"],
    '[concat("a", "b"), equals("a", "A"), equalsIgnoreCase("a", "A")]': ["ab", False, True],
    '[compare("B", "a"), compareIgnoreCase("B", "a"), editDistance("kitten", "sitting")]': [
        -1,
        1,
        3,
    ],
    '[startsWith("ab", "b"), endsWith("ab", "b"), matches("ab", "a")]': [False, True, False],
    '[indexOf("aba", "a"), lastIndexOf("aba", "a"), indexOf("a", "b")]': [0, 2, -1],
    '[takeLeft("abc", 2), takeRight("abc", 9), dropLeft("abc", 1), dropRight("abc", 0)]': [
        "ab",
        "abc",
        "bc",
        "abc",
    ],
    '[codePointAt("a😀", 1), codePointBefore("ab", 1)]': [0x1F600, 97],
    '[split("a.b", "."), splitRegex("a1b22c", "([0-9])+"), regexMatch("b", "(a)?(b)")]': [
        ["a", "b"],
        ["a", "b", "c"],
        ["b", "", "b"],
    ],
    "[year(t), quarter(t), monthOfYear(t), season(t), weekOfYear(t), weekOfMonth(t)]": [
        2012,
        1,
        2,
        "winter",
        9,
        5,
    ],
    "[dayOfYear(t), dayOfMonth(t), dayOfWeek(t), hourOfDay(t), minuteOfHour(t)]": [
        60,
        29,
        3,
        23,
        30,
    ],
    "[secondOfMinute(t), millisOfSecond(t), timeZone(t), getMillis(t)]": [
        15,
        250,
        "+01:00",
        1330554615250,
    ],
    "[date(t), yearMonth(t), yearDayOfYear(t), monthDay(t), dateHour(t)]": [
        "2012-02-29",
        "2012-02",
        "2012-060",
        "02-29",
        "2012-02-29T23",
    ],
    "[dateHourMinute(t), dateHourMinuteSecond(t), dateHourMinuteSecondMillis(t)]": [
        "2012-02-29T23:30",
        "2012-02-29T23:30:15",
        "2012-02-29T23:30:15.250",
    ],
    "[hourMinute(t), hourMinuteSecond(t), timeWithoutZone(t), timeWithZone(t)]": [
        "23:30",
        "23:30:15",
        "23:30:15.250",
        "23:30:15.250+01:00",
    ],
    '[millisToISO(1500, "-02:00"), changeTimeZone(t, "Asia/Tokyo")]': [
        "1969-12-31T22:00:01.500-02:00",
        "2012-03-01T07:30:15.250+09:00",
    ],
    '[parseDateTime("3 Feb 12", "d MMM yy"), parseDateTimeFuzzy("2012-02")]': [
        "2012-02-03T00:00:00.000Z",
        "2012-02-01T00:00:00.000Z",
    ],
    'range({start: "2012-01-01", end: "2012-01-02", step: parsePeriod("PT24H")})': [
        "2012-01-01T00:00:00.000Z",
        "2012-01-02T00:00:00.000Z",
    ],
    "[minTimeOf(later, t) = t, maxTimeOf(later, t) = later]": [True, True],
    "[date(yearsPlus(t, 1)), date(monthsPlus(t, neg 3)), date(weeksPlus(t, 1))]": [
        "2013-02-28",
        "2011-11-29",
        "2012-03-07",
    ],
    "[date(daysPlus(t, 1)), hourMinute(hoursPlus(t, 2)), hourMinute(minutesPlus(t, 31))]": [
        "2012-03-01",
        "01:30",
        "00:01",
    ],
    "[secondOfMinute(secondsPlus(t, 50)), millisOfSecond(millisPlus(t, 800))]": [5, 50],
    "[yearsBetween(t, later), monthsBetween(later, t), weeksBetween(t, later)]": [1, -13, 56],
    "[daysBetween(t, later), hoursBetween(t, later), minutesBetween(t, later)]": [
        397,
        9529,
        571769,
    ],
    "[secondsBetween(t, later), millisBetween(t, later)]": [34306184, 34306184750],
    '[monthsBetween("2012-01-01T00:30+02:00", "2012-01-31T23:00Z")]': [1],
}
ODD = {
    NUMBER: ["0", "neg 1", "0.5", "3", "1e18", "neg 1e400", "1e-400", "253402300800000"],
    STRING: [
        *map(json.dumps, ["", "a", "(", "%", "'", "yyyy yyyy", "../etc", "Europe", "+99:00", "P"]),
        *map(json.dumps, ["9999-12-31T23:59-12:00", "0001-01-01T00:00+12:00", "P99999999999D"]),
        *map(json.dumps, ["(?V0)(?V1)", "(?a)(?u)", "a{99999999999}", "(a{9999}){9999}", "t"]),
    ],
}


def values(text):
    found = evaluated(compiled(HEAD + text, "quirrel"))
    assert found.rows is not None, found.compilation.errors
    return json.loads(dump_json([to_json(row.value) for row in found.rows]))


@pytest.mark.parametrize(("text", "expected"), KNOWN.items(), ids=lambda each: str(each)[:30])
def test_a_known_value(text, expected):
    [found] = values(text)
    assert found == [pytest.approx(e, 1e-14) if isinstance(e, int | float) else e for e in expected]


def test_every_function_has_a_known_value():
    called = "".join(KNOWN)
    assert [each for each in POINTWISE if f"{each.split('::')[-1]}(" not in called] == []


@pytest.mark.parametrize("text", ["log(0)", "sqrt(neg 1)", 'year("soon")', 'takeLeft("a", neg 1)'])
def test_an_event_with_no_result_is_left_out(text):
    assert values(text) == []


def test_odd_arguments_give_a_value_or_nothing_or_a_diagnostic():
    choice = Random(0).choice
    for path, function in POINTWISE.items():
        for _ in range(12):
            arguments = [choice(ODD.get(each, ["{step: 1}"])) for each in function.parameters]
            found = evaluated(compiled(f"{path}({', '.join(arguments)})", "quirrel"))
            codes = {each.code.split("::")[0] for each in found.compilation.errors}
            assert codes == {"evaluate"} if found.rows is None else len(found.rows) <= 1


@pytest.mark.parametrize("pattern", ["(a{9999}){9999}", "(" * 40 + "a" + ")+" * 40, "(a|aa)+b?c"])
def test_a_regular_expression_takes_bounded_time_and_memory(pattern):
    found = evaluated(compiled(f'std::string::matches("{"a" * 70}cc", "{pattern}")', "quirrel"))
    assert [each.code for each in found.compilation.errors] == ["evaluate::too-much-work"]
