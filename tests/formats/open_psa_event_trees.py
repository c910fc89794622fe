"""Open-PSA event trees for tests: pieces of XML, random trees, and their values by enumeration."""

import itertools
import math
import random
import re
import subprocess
from collections import defaultdict
from xml.etree import ElementTree

EVENTS = {"a": 0.1, "b": 0.2, "c": 0.3, "d": 0.45}


def tag(kind, *children, **attributes):
    text = "".join(f' {key.replace("_", "-")}="{value}"' for key, value in attributes.items())
    return f"<{kind}{text}>{''.join(children)}</{kind}>"


def ref(name):
    kind = "basic-event" if name in EVENTS else "house-event" if name[0] == "h" else "gate"
    return tag(kind, name=name)


def formula(text):
    return tag("collect-formula", text if text[0] == "<" else ref(text))


def number(value):
    return value if isinstance(value, str) else tag("float", value=value)


def expression(value):
    return tag("collect-expression", number(value))


def set_house(name, value, **more):
    return tag("set-house-event", tag("constant", value=str(value).lower()), name=name, **more)


def fork(event, *paths):
    states = ("success", "failure", "partial", "late")
    inner = [tag("path", path, state=state) for path, state in zip(paths, states, strict=False)]
    return tag("fork", *inner, functional_event=event)


def to(name):
    return tag("sequence", name=name)


def event_tree(name, start, sequences="S T", more="", columns="F G"):
    parts = [tag("define-functional-event", name=column) for column in columns.split()]
    parts += [tag("define-sequence", name=sequence) for sequence in sequences.split()]
    return tag("define-event-tree", *parts, more, tag("initial-state", start), name=name)


def document(*parts, gates=None, start='<define-initiating-event name="I" event-tree="E"/>'):
    if gates is None:
        gates = {"g": tag("or", ref("a"), ref("k")), "k": tag("and", ref("b"), ref("h1"))}
    data = [tag("define-gate", logic, name=name) for name, logic in gates.items()]
    data += [tag("define-basic-event", number(p), name=name) for name, p in EVENTS.items()]
    for name, value in (("h1", "false"), ("h2", "true")):
        data.append(tag("define-house-event", tag("constant", value=value), name=name))
    return tag("opsa-mef", start, *parts, tag("define-fault-tree", *data, name="FT"))


def random_document(seed, votes=True):
    """Odd seeds collect expressions, and even ones formulas; SCRAM takes no mixture."""
    rng, by_value = random.Random(seed), seed % 2
    gates, pool = {}, [*EVENTS, "h1", "h2"]
    for i in range(4):
        kind = rng.choice(["and", "or", "or", "atleast" if votes else "and", "nand"])
        inputs = map(ref, rng.sample(pool, 3 if kind == "atleast" else 2))
        gates[f"g{i}"] = tag(kind, *inputs, **({"min": 2} if kind == "atleast" else {}))
        pool += [name for name in gates if name not in pool]
    parameter = tag("parameter", name="p")

    def collected():
        if by_value:
            rest = tag("sub", number(1), parameter)
            shares = [(0.9, 0.1), (0.25, 0.75), (0.5, 0.2, 0.3), (0.6, 0.3), (0.4,), (1, 0)]
            shares += [(rest, parameter), (0.93, parameter), (0.5, parameter, 0.2)]
            return [expression(value) for value in rng.choice(shares)]
        if rng.random() < 0.25:
            logic = tag(rng.choice(["and", "or", "xor"]), *map(ref, rng.sample(pool, 2)))
            return [formula(logic), formula(rng.choice(pool))]
        barrier = ref(rng.choice(pool))
        return [formula(tag("not", barrier)), formula(barrier)]

    def branch(level, ends):
        text = set_house(rng.choice(["h1", "h2"]), rng.random() < 0.5) if rng.random() < 0.3 else ""
        if by_value and rng.random() < 0.1:
            text += expression(0.7)
        if level == 3 or (level and rng.random() < 0.3):
            return text + rng.choice(ends)
        return text + fork(f"F{level}", *[path + branch(level + 1, ends) for path in collected()])

    ends = [to("S"), to("T"), to("onward")]
    shared = fork("F3", *[path + rng.choice(ends) for path in collected()])
    more = tag("define-sequence", tag("event-tree", name="L"), name="onward")
    more += tag("define-branch", shared, name="B")
    columns = "F0 F1 F2 F3"
    return document(
        event_tree("E", branch(0, [*ends, tag("branch", name="B")]), "S T", more, columns),
        event_tree("L", branch(1, [to("U"), to("V")]), "U V", "", columns),
        tag("model-data", tag("define-parameter", number(0.07), name="p")),
        gates=gates,
        start=tag("define-initiating-event", name="I", event_tree="E"),
    )


def enumerated(text, p=0.07):
    """Each sequence's probability, by walking the tree in every state of the basic events."""
    root = ElementTree.fromstring(text)
    defined = {e.get("name"): e for e in root.iter() if e.tag.startswith("define-")}

    def value(e, state):
        inner = [value(child, state) for child in e]
        if e.tag == "gate":
            return value(defined[e.get("name")][0], state)
        if "name" in e.attrib:
            return state[e.get("name")]
        return {
            "float": lambda: float(e.get("value")),
            "sub": lambda: inner[0] - inner[1],
            "and": lambda: all(inner),
            "nand": lambda: not all(inner),
            "or": lambda: any(inner),
            "xor": lambda: sum(inner) == 1,
            "not": lambda: not inner[0],
            "atleast": lambda: sum(inner) >= 2,
        }[e.tag]()

    def walk(element, state, weight):
        for e in element:
            if e.tag == "set-house-event":
                state = {**state, e.get("name"): e[0].get("value") == "true"}
            elif e.tag.startswith("collect"):
                weight *= value(e[0], state)
            elif e.tag == "fork":
                return [end for path in e for end in walk(path, state, weight)]
            elif e.tag == "event-tree":
                return walk(defined[e.get("name")].find("initial-state"), state, weight)
            else:
                return walk(defined[e.get("name")], state, weight)
        return [(element.get("name"), weight)]

    totals = defaultdict(float)
    join = sum if "collect-expression" in text else max
    for flags in itertools.product([False, True], repeat=len(EVENTS)):
        chance = math.prod(q if f else 1 - q for q, f in zip(EVENTS.values(), flags, strict=True))
        state = {**dict(zip(EVENTS, flags, strict=True)), "h1": False, "h2": True, "p": p}
        ends = walk(defined["E"].find("initial-state"), state, 1.0)
        for name in {name for name, _ in ends}:
            totals[name] += chance * join(weight for end, weight in ends if end == name)
    return dict(totals)


def by_scram(text, folder):
    """SCRAM's value for each sequence, to its six digits."""
    path = folder / "trees.xml"
    path.write_text(text, encoding="utf-8")
    command = ["scram", "--bdd", "--probability", "true", "--ccf", "true", path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return {
        n: float(v) for n, v in re.findall(r'<sequence name="(.*?)" value="(.*?)"', done.stdout)
    }
