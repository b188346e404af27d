"""How each part is spelt, in plain text. No pattern looks further than a few words."""

import re

from .numbers import COUNT, INFINITY, NUMBER, UNSIGNED
from .parts import CONFIDENCE

_END = r"(?![^\W\d_])"
_OPEN, _CLOSE = r"[(\[]", r"[)\]]"
_IS = r"(?:[=:]|(?:of|was|is) )"


def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(text, re.IGNORECASE)


WORD = re.compile(r"[^\W\d_][\w']*+(?:-[0-9]++(?![.,]?[0-9]| ?to)[^\W\d_]*+)?")
START = re.compile(
    r"[^\W_]|[±(\[∞]|[-+.](?= ?¤?\.?[0-9])|¤(?=-?\.?[0-9])|-(?= ?(?:∞|[Ii]nf(?:inity)?\b))"
)
"""A character with which a part may start."""

_FAMILIES = (
    r"(?:(?P<chi2>(?:Δ|delta|LR)? ?(?:(?:χ|x|chi) ?-?(?:2|squared?|sq)|(?-i:G) ?2)"
    r"|χ(?:[013-9][0-9]?2|(?= ?[(\[=]))"
    r"|wald(?! ?[ztf]\b)|log[ -]?rank(?= ?=)|(?-i:LRT|H|Q[a-zBETWM]?"
    r"|Q ?(?i:between|within|total|error|model|residual))(?= ?[(\[]|[^()]{,16}df))"
    r"|(?!(?-i:T ?[0-9]|f ?2?) ?[=<>:])(?:(?P<t>t)|(?P<f>Δ?f)|(?P<z>z(?! ?[0-9]++ ?=))))"
)
_TEST_WORDS = (
    r"(?:[ -]?(?:value|stat(?:istic|\.)?s?|ratio|test|change|obs|welch|paired)|'?s| ?GG| ?HF"
    r"|(?: ?[12]| [a-z-]{1,24})(?= ?\([0-9, .N=]++\) ?=))?"
)
_DF = r"[0-9][0-9.]*+(?: ?[,;/] ?[0-9][0-9.]*+){,3}"
TEST = _pattern(
    rf"{_FAMILIES}{_TEST_WORDS} ?"
    rf"(?:{_OPEN} ?(?:d\.?f\.? ?[=:]? ?)?(?P<df>{_DF})?(?: ?d\.?f\.?)?"
    rf"(?: ?[,;]? ?n ?= ?(?P<size>{COUNT})[a-z ]{{,30}})? ?{_CLOSE}(?: ?2(?= ?=))?"
    rf"|(?P<low_df>{_DF})(?: ?df)?)? ?"
    rf"(?:(?P<relation>[=<>])|(?<=[a-z)\]] |.[a-z)\]])(?<!\b[tfz] )(?:{_IS})(?= ?-?[0-9.])"
    rf"|(?:(?<=[)\]] )|(?<=[)\]]))(?=[^ -~] ?-?[0-9.])"
    rf"|(?<=[)\]] )(?=-?[0-9]*\.[0-9])|(?<=[tz] )(?=-?[0-9]\.[0-9]))"
    rf" ?(?P<value>{NUMBER})?"
)
DF_ITEM = re.compile(rf"(?:(?<=[0-9][,;/])|(?<=[,;/d] )){UNSIGNED}|[0-9]++(?:\.[0-9]++)?")
JUNK_BEFORE_NUMBER = re.compile(r".{,3}[0-9]")
FREEDOM = _pattern(
    rf"(?:(?<!/)(?!(?-i:DFS))(?:d|den ?)?d\.? ?o?f\.?s?|ν(?= ?=)|degrees? of freedom)"
    rf"(?: ?[12](?= ?=))? ?[=:]? ?{_OPEN}?"
    rf"(?P<df>{_DF})(?! ?%)"
    rf"|(?:on|with) (?P<before>{UNSIGNED}(?: and {UNSIGNED})?) (?:d\.?f|degrees?)"
    rf"|(?<![=0-9.] )(?P<short>[0-9]++) ?(?:d\.?f\b|degrees? of freedom)(?!\.? ?=)"
)

_ADJUSTED = (
    r"(?<!un)(?<!non-)(?:adj|corr|bonf|holm|tukey|fdr|fwe|sidak|scheff|dunn|perm|boot|GG|HF)"
)
P_ADJUSTED = _pattern(_ADJUSTED)
_OTHER_TEST = r"interaction|heterogeneity|homogeneity|trend|subgroup differences?"
P_ASIDE = _pattern(rf"\b(?:int|het|hetero|homog|inter|rep)\b|{_OTHER_TEST}")
BEFORE_P_ASIDE = _pattern(
    rf"(?:\bI ?2 ?= ?[0-9.]++ ?%?[,;]|(?:{_OTHER_TEST})(?: test| term| effect)?:?"
    rf"|for (?:the )?(?:{_OTHER_TEST})(?:,| was)) ?$"
)
P_VALUE = _pattern(
    r"(?:prob ?> ?(?:f|chi2|\|?[tz]\|?)|pr ?\(>[^()]{1,8}\)|(?-i:Pr)|sig\.?"
    r"|(?!(?-i:PS))p(?:[ -]?val(?:ue)?)?'?s?)"
    r"(?P<words>(?:[ -](?:for |of )?|(?=adj|corr|bonf|holm|fdr|fwe|trend|int|het|rep\b))"
    r"(?!(?:and|or|was|is|of)\b)[a-z][a-z-]{1,19}+(?:[ -][a-z][a-z-]{1,19}+){,3}?"
    r"| ?\([^()=<>]{1,24}\))??(?(words)(?! of )) ?"
    rf"(?:(?:{_IS} ?)?(?:(?P<below><|less than|below)|(?P<above>>|greater than|above))"
    rf"|{_IS}|(?<=value[ ,])|(?<=\bp )(?=[0-9]?\.[0-9])) ?=? ?"
    rf"(?:(?P<value>{NUMBER})(?! ?%)(?: ?[<>] ?[0-9]?\.[0-9]++)?|(?P<ns>n\.? ?s\b))"
    r"(?P<purpose>,? for (?:the )?(?:test (?:of|for) )?(?:non-? ?inferiority|equivalence"
    rf"|superiority|(?:[a-z-]{{1,24}} ){{,3}}?(?:{_OTHER_TEST}))| \((?:for )?(?:{_OTHER_TEST})\))?"
)
P_BETWEEN = _pattern(
    r"(?P<first>0?\.[0-9]++) ?(?P<relation>[<>]) ?p ?(?P=relation) ?(?P<last>0?\.[0-9]++)"
)
NOT_SIGNIFICANT = _pattern(
    r"(?:^|(?<=[,;(] )|(?<=[,;(]))(?:n\. ?s\.?|ns|(?:not |non-?)significant(?=[.)]*+$))"
    r"(?! ?=|\w)"
)

# A size counts only if a clause or a plain word follows: not 12'500, 12k, 20 and 30, or 20 each.
_NO_TOTAL = (
    r"(?:per|each|in each|a|and(?= [0-9])|or|vs\.?(?= [0-9]++[^.0-9])|to|x|k|m|thousand|million)"
)
_NEXT_GROUP = (
    r"(?: [a-z]{2,20}){,3}? (?:vs?\.?|versus|and) [0-9]++(?![.,][0-9]| ?%)"
    r"| \([a-z ]{1,24}\)(?:,| and| vs\.?) [0-9]++ \([a-z]"
)
SIZE = _pattern(
    rf"n ?(?P<group>[12s]|(?<= )[a-z]{{1,14}})? ?= ?(?:(?P<value>(?>{COUNT}))(?!{_NEXT_GROUP})"
    rf"(?=[.,;:)\]]*+$|[)\];]|[.,:]?+ ?(?<![0-9])(?!{_NO_TOTAL}\b){_OPEN}?[^\W\d_]"
    rf"|, [0-9]{{2}} ?%|, ?m ?=)|[0-9][0-9.,' ]{{,12}}(?<=[0-9])(?:e[0-9]+)?)"
)
SIZE_OF_EACH = _pattern(
    rf"ns? ?= ?(?P<value>{COUNT})(?: [a-z]{{2,20}}){{,2}}?"
    r"(?:(?: per | (?:in|for) (?:each|both) | ?/ ?)(?:group|arm|condition|genotype)s?| each)\b"
)
TWO_SIZES = _pattern(
    rf"ns? ?= ?(?P<one>{COUNT}) (?:vs\.?|versus) (?P<other>{COUNT})"
    r"(?= ?(?:[,;)\]]|\.?$)|\.? [a-z(])"
)
COUNTS = _pattern(
    rf"(?P<events>{COUNT})(?: ?/ ?|(?: [a-z]{{3,14}})?(?: ?{_OPEN}{UNSIGNED} ?%{_CLOSE})?"
    rf"(?: [a-z]{{3,14}})? (?:out )?of (?:the )?)(?P<size>{COUNT})(?![./][0-9]| ?%| ?mm)"
)

_LEVEL = r"[0-9]{2}(?:\.[0-9]{1,3})?"
_KINDS = {
    CONFIDENCE: r"confidence[ -]?(?:intervals?|limits?|bounds?)|(?<=% )confidence"
    r"|conf\.? int(?:erval|\.)?"
    r"|c\.? ?i\.?'?s?"
    r"|(?<=%)(?:CL|IC)|(?<=% )(?:CL|IC|interval)|IC(?= ?[0-9]{2} ?%)",
    "credible interval": r"(?:cred(?:ible|ibility)|bayes(?:ian)?)(?: intervals?| ci)"
    r"|credible|cr\.?i|hdi|hpdi?"
    r"|highest[ -](?:posterior[ -])?density(?: intervals?)?|posterior interval",
    "prediction interval": r"prediction intervals?|(?<=% )PI|limits of agreement",
    "range": r"(?:inter-?quartile )?ranges?|ranging|ranged|iqr|quartiles|min(?:imum)?[-,] ?max\w*",
}
KINDS = tuple(_KINDS)
COVERAGE = _pattern(
    rf"(?:(?P<level>{_LEVEL})(?: ?(?:%|per ?cent)|(?= ?CI\b))[ -]?"
    r"(?:(?!(?:vs|and|in|of|with)\b)[a-z][a-z-]{1,24}+,? ){,3}?)?"
    rf"(?:{'|'.join(f'(?P<kind{i}>{text})' for i, text in enumerate(_KINDS.values()))}){_END}"
    rf"(?(level)|(?: ?{_OPEN}?(?P<late_level>{_LEVEL})"
    r"(?: ?%(?! ?(?:to|-(?![0-9.]++ ?(?:to|[,;])))|[,;] ?[0-9.]++ ?%?[)\]])|(?= ?[=:\[])"
    r"|(?<=CI[0-9]{2})(?= )))?)"
)
LEVEL_BY_NAME = _pattern(
    r"(?:(?:interval|confidence|conf\.?|CI) ?level(?: of| was| is)? ?[=:,]?"
    r"|(?:(?<=[,;(] )|(?<=[,;(]))(?:(?:level|coverage|conf(?:idence|\.)?) ?[=:]"
    r"|level(?= [0-9]?\.[0-9]))"
    rf"|at the(?= {_LEVEL} ?% level)) ?(?P<level>{_LEVEL}(?![0-9]|\.[0-9])|[0-9]?\.[0-9]++)"
    r"(?: ?%)?"
)
LEVEL_ALONE = _pattern(
    rf"(?<=[(\[])(?P<level>{_LEVEL}) ?%(?=[,:]? {NUMBER} ?(?:to|[-,;]) ?{NUMBER} ?{_CLOSE})"
)
LIMITS_BY_NAME = _pattern(
    rf"(?:LLCI|LL|lower(?: limit| bound| CI)?) ?[=:]? ?(?P<lower>{NUMBER})[,;]? ?(?:and )?"
    rf"(?:ULCI|UL|upper(?: limit| bound| CI)?) ?[=:]? ?(?P<upper>{NUMBER})"
)
_UNIT = r"(?: ?[%°¤]| ?(?!to\b|and\b|vs\b)[^\W\d_][^\s,;()\[\]0-9-]{,11}+)"
LIMITS = _pattern(
    rf"(?P<lower>{NUMBER}|{INFINITY}){_UNIT}??(?P<between> ?(?:,? ?to|[,;~:]|\.\.\.?|and) ?"
    rf"| ?- ?| )"
    rf"(?P<upper>{NUMBER}|{INFINITY})(?! ?%[ -]?(?:CI|conf))"
)
TWO_INTEGERS = re.compile(r"-?[0-9]++,[0-9]++")
MORE_LIMITS = _pattern(rf" ?(?:to|-) ?{NUMBER}")

_SE = r"standard errors?(?: of the mean)?|std\.? ?err(?:or|\.)?|s\.? ?e\.?(?:m\.?|d|b|β)?"
_SD = r"standard deviations?|s\.? ?d\.?"
SPREAD = _pattern(
    rf"(?:(?P<se>{_SE})|{_SD})(?:pre|post|diff|age)?{_END}"
    rf"(?:(?: ?{_OPEN}(?:SEM?|SD|b|β){_CLOSE}|(?: [a-z0-9]{{1,12}}| ?[12])(?= ?=))?"
    rf" ?(?:{_IS}|,|±)? ?(?P<value>{NUMBER}))?"
)
LEGEND = _pattern(
    rf"(?:(?<=[a-zβ]±)|(?<=[a-zβ] ±|[a-zβ]± )|(?<=[a-zβ] ± ))(?:(?P<se>{_SE})|{_SD}){_END}"
)
PLUS_MINUS = _pattern(rf"± ?(?P<value>{NUMBER})")
BRACKET = _pattern(rf"{_OPEN} ?(?P<value>{NUMBER}) ?{_CLOSE}")

REMARK = _pattern(
    r"(?:(?P<versus>vs\.?|versus|v\.?(?= [-0-9])|compared (?:with|to)|than|against)"
    r"|(?P<one_sided>(?:one|1|single)[ -]?(?:sided?|tail(?:ed)?))"
    r"|(?P<alternative>alternative hypothesis: true [^:]{1,100}? is (?:greater|less) than [01]"
    r"(?![.,]?[0-9]))"
    r"|(?P<two_sided>(?:two|2)[ -]?(?:sided?|tail(?:ed|s)?))"
    r"|(?P<margin>non[ -]?inferior(?:ity)?|(?:bio)?equivalence|TOST)"
    r"|(?P<no_effect>superiority)"
    r"|(?P<adjusted>(?:corrected|adjusted)(?= p\b)|(?:bonferroni|holm|tukey|fdr|fwe|sidak)"
    rf"|greenhouse|huynh|corrected)){_END}"
)
ASIDE = _pattern(
    rf"x ?= ?{NUMBER}[,;] ?y ?= ?{NUMBER}[,;] ?z ?= ?{NUMBER}"
    r"|(?:(?:log ?)?BF ?(?:[0-9+-]{2}|incl)?|bayes factor|MSE?|MS ?e(?:rror)?|ε|epsilon|α|alpha"
    rf"|[AB]IC|I ?2|τ ?2|tau ?2|power|p ?rep"
    rf"|(?-i:[UW]|ln\(W\))(?: mann-[a-z]++| wilcoxon)?) ?[=<>:] ?{NUMBER}"
    r"|(?-i:T) ?= ?[0-9]{2,}+(?:\.[0-9])?+(?![0-9]|[,;] ?d\.?f)"  # Wilcoxon's
)
CONTEXT = _pattern(
    r"(?:fig(?:ure)?s?|tables?|stud(?:y|ies)|exp(?:eriment)?s?|models?|weeks?|days?|months?|years?"
    r"|visits?|grades?|stage|phase|type|group|arm|time|wave|session|at|after|per|every|each)\.? ?"
    r"S?[0-9]++(?![.,][0-9]| ?(?:[%±/]|of |vs|[(\[] ?-?[0-9]))[a-z]?\b"
    r"|per (?:(?:one |1[ -])?(?:SD|standard deviation)|[0-9.,]*[0-9])"
    r"|[0-9]++-(?!fold|to\b)[a-z]{2,}"
)
"""A number that names a place or a time."""

VALUE = _pattern(
    rf"(?P<value>{NUMBER})(?P<stars> ?(?:\*++|†|\+(?= ?{_OPEN})))?"
    r"(?=(?P<fold>[ -]?(?:fold|times)\b)"
    r"|(?P<unit> ?[%°]| ?(?!(?:and|or|with|for|SEM?|s\.e|CI|[pntz])\b)[^\W\d_])|)"
)
UNKNOWN_NAME = re.compile(r"[^\W\d_][\w']*+(?: [0-9]{1,2})?(?:\([0-9, .]{1,12}\))?(?= ?=)")
BRACKETED_DF = _pattern(rf" ?{_OPEN} ?(?:(?P<n>n ?= ?)|df ?= ?)?(?P<value>{UNSIGNED}) ?{_CLOSE}")

NOTHING_BETWEEN = _pattern(r"(?:[ ,;:=<>~()\[\]]|of|was|is|were|by)*+")
PRECISION_FOLLOWS = _pattern(
    rf"[^0-9()\[\];]{{,24}}?[ ,;(\[]++"
    rf"(?:(?:(?:one|two|[12])[ -]sided )?{_LEVEL} ?%"
    rf"|CI\b|conf|SE\b|{NUMBER}%? ?(?:to|[-,;]) ?{NUMBER})"
)
INTERVAL_FOLLOWS = _pattern(
    rf"[^0-9()\[\];]{{,60}}?[ ,;(\[]++(?:{_LEVEL} ?%|CI\b|{NUMBER}%? ?(?:to|[-,;]) ?{NUMBER})"
)
LEADS_TO_NUMBER = _pattern(r"[,:=] ?$|\b(?:was|is|of) $")
RUNS_ON = _pattern(
    r"(?: ?(?:[,&/-]|,? ?(?:and|or|to))?| (?:for|in|at|among) [^();=]{1,60}?(?:,| and)) ?[<>=]? ?"
)
JUNK_AFTER_NAME = re.compile(r" ?= ?[^ ~]{1,2} ?")
OPENS_PROSE = _pattern(r"\b(?:no|any|significant) $")
BEFORE_BARE_LIMITS = re.compile(r"[^()\[\];=]{,40}[(\[] ?| ?[,;]? ?")
AFTER_BARE_LIMITS = _pattern(rf"{_UNIT}? ?(?:[)\];,]|\.?$)")
FULL_STOP = re.compile(r"[a-z)\]]{2}\. [A-Z][a-z]")
