"""Which words of a sentence are a result. Braces mark each one that should be found."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from replimetrics_service.documents.reading import read_document
from replimetrics_service.documents.results import find_results
from replimetrics_service.limits import Limits

SENTENCES = [
    "It rose, {t(38) = 2.50, p = .017, d = 0.79, 95% CI [0.14, 1.43]} (see Fig. 2).",
    "Men (M = 4.2, SD = 1.1) beat women (M = 3.4, SE = 0.3), {t(38) = −2.1, p = .04}.",
    "Both held, {F(1, 38) = 7.3, p = .01}; {F(1, 38) = 0.2, p = .66}, as predicted.",
    "So {b = 0.3, SE = 0.1, t(38) = 3.0, p = .005}; {b = −0.2, SE = 0.1, t(38) = −2.0, p = .05}.",
    "So {t(38) = 2.5, p = .017}, {t(40) = 1.1, p = .28} and {z = 2.2}.",
    "It held [{F1,46 = 7.3, P= .01}] in men ({r = .27, n = 53, P = .05}, women: r = .18).",
    "Deaths fell (8% vs 11%; {hazard ratio, 0.74; 95% CI, 0.58 to 0.94; P=0.01}).",
    "It held ({OR 1.5, 95% CI 1.0–2.3} and {OR 1.6, 95% CI 1.1–2.4}, respectively).",
    "The {relative risk of death with the drug was 0.69 (95% CI 0.35 to 1.39)}.",
    "Mood {0.15 (95% CI −0.58 to 0.87), P=.69}, energy {0.08 (95% CI −0.56 to 0.72), P=.81}.",
    "The rate was {11.7% (95% CI 7.5%–15.9%)} at one year.",
    "Ranks differed ({U = 312, p = .02}), and wages too, by {0.045** (0.019)}.",
    # What leaves a number in doubt stays in the result, so that it is refused.
    "It rose, {t(38) = 4,44, p = .01}.",
    "It rose, {t(38) = \ufffd2.5, p = .01}.",
    "It rose ({b = \ufffd0.3, SE = 0.1}) and fell ({\ufffd0.3, 95% CI 0.1 to 0.5}).",
    "It rose, {t(38) \ufffd 2.5, p \ufffd .01}.",
    "It rose, {t(38) = ‡2.5, p = .01}, by {‡0.3, 95% CI 0.1 to 0.5}.",
    "Studies differed, {Q_between(2) = 11.46, p = .003}, and fitted, {D(40) = 0.12, p = .15}.",
    "Not so ({b = 0.12, SE = 0.09, p = .18}), nor was there any sign of a bias in responding "
    "({95% CI 0.01 to 0.20}).",
    "Ranks differed ({W_Mann−Whitney = 181.5, p = .01, r = .15, 95% CI [.04, .27]}).",
    "No others differed (all {F(1,16) < 2.9, all P > .10}).",
    "Both rose, {t(61) = 2.45 and 3.07}, respectively.",
    "A {paired t-test, t(19) = 2.5, p = .02}, agreed ({r = .4, n = 30, controlling for} age).",
    "It rose, {t(38) = 2.o5}, and again, {t(38) = 2.1}.",
    # None of these is a result.
    "We tested 40 students (M = 20.1, SD = 2.2; α = .05; r = .67) at t = 2.5 s (f = 0.14).",
    "The median age was 54.5 (IQR 43.0–61.5), and the dose 2.5 (range 1.0 to 4.0).",
    "No others differed, all ts(19) < 1.6, ps > .13 (peak at x = −22, y = 50, z = 8).",
    "Age did not matter (F < 1), nor did sex (n.s.), but the arm did (p < .05).",
    "We give 95% CIs; the risk may exceed 30% [10,11].",
]


def found(text):
    return list(find_results(read_document(text.encode(), Limits())))


@pytest.mark.parametrize("marked", SENTENCES)
def test_the_marked_results_are_found(marked):
    sentence = re.sub("[{}]", "", marked)
    results = found(f"We began. {sentence} We ended.")
    assert [result.text for result in results] == re.findall("{(.*?)}", marked)
    assert {result.sentence for result in results} <= {sentence}


@given(st.lists(st.sampled_from(SENTENCES), min_size=1, max_size=6))
def test_a_sentence_gives_the_same_results_among_others(sentences):
    marked = " ".join(sentences)
    results = found(re.sub("[{}]", "", marked))
    assert [result.text for result in results] == re.findall("{(.*?)}", marked)


def test_an_abbreviation_ends_no_sentence():
    sentence = "As S.D. Doe found (cf. Fig. A), rest vs. Work differed, z = 2.20."
    assert [result.sentence for result in found(f"See group B. {sentence}")] == [sentence]


def test_an_endless_sentence_is_shown_around_its_result():
    (result,) = found("word " * 1000 + "t(38) = 2.5 " + "word " * 1000)
    assert re.fullmatch(r"….{500}t\(38\) = 2\.5.{500}…", result.sentence)
