"""Keeps `released.inc`, one use of each public name, in step with the headers.

With no argument it fails if a public name has no use there; `--add` appends those. A line is never
taken out, so a change that would break a user's program stops `released.cpp` from compiling.
Templates cannot be used without a choice of types, so theirs are written in `released.cpp`.
"""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Node = dict[str, Any]

HERE = Path(__file__).resolve().parent
INCLUDE = HERE.parent.parent / "include"
RECORD = HERE / "released.inc"
TEMPLATES = ("ClassTemplateDecl", "FunctionTemplateDecl", "TypeAliasTemplateDecl", "ConceptDecl")
FUNCTIONS = ("FunctionDecl", "CXXMethodDecl", "CXXConstructorDecl")


def namespaces(clang: str, headers: list[str]) -> Iterator[Node]:
    command = [clang, "-std=c++20", "-fsyntax-only", f"-I{INCLUDE}", "-xc++", "-",
               "-Xclang", "-ast-dump=json", "-Xclang", "-ast-dump-filter=muster"]
    text = subprocess.run(command, input="\n".join(headers), text=True, check=True,
                          stdout=subprocess.PIPE).stdout
    for start in re.finditer(r"^\{", text, re.MULTILINE):
        node, _ = json.JSONDecoder().raw_decode(text, start.start())
        if node["kind"] == "NamespaceDecl":
            yield node


def public_members(node: Node) -> Iterator[Node]:
    visible = node.get("tagUsed") != "class"
    for member in node.get("inner", []):
        if member["kind"] == "AccessSpecDecl":
            visible = member["access"] == "public"
        elif member["kind"] == "FriendDecl":
            yield from (each | {"friend": True} for each in member.get("inner", []))
        elif visible and not member.get("isImplicit") and not member.get("explicitlyDeleted"):
            yield member


def type_of(node: Node, nested: dict[str, str]) -> str:
    """The type as written, with the names that a class declares made to work outside it."""
    return re.sub(r"(?<![:\w])\w+", lambda word: nested.get(word[0], word[0]), node["type"]["qualType"])


def calls(node: Node, owner: str, nested: dict[str, str]) -> Iterator[str]:
    """One with the fewest arguments and one with the most."""
    name, signature = node["name"], type_of(node, nested)
    parameters = [each for each in node.get("inner", []) if each["kind"] == "ParmVarDecl"]
    while parameters and "detail::" in type_of(parameters[-1], nested) and "init" in parameters[-1]:
        parameters.pop()
    if any("detail::" in type_of(each, nested) for each in parameters) or name == "operator=":
        return
    for count in sorted({sum("init" not in each for each in parameters), len(parameters)}):
        given = ", ".join(f"a<{type_of(each, nested)}>()" for each in parameters[:count])
        if node["kind"] == "CXXConstructorDecl":
            yield f"gives<{owner}, decltype({owner}({given}))>"
            continue
        target = ""
        if node.get("storageClass") == "static":
            target = owner + "::"
        elif node["kind"] == "CXXMethodDecl":
            constant = "const " if re.search(r"\) const[^)]*$", signature) else ""
            target = f"a<{constant}{owner}&>()."
        returned = re.match(r"(?:[^(<]|<.*?>(?=[^>]*\())*", signature)[0].strip()
        if returned != "auto" and not (node.get("friend") and name.startswith("operator")):
            yield f"gives<{returned}, decltype({target}{name}({given}))>"
        elif node.get("friend"):
            yield f"exists<decltype({given.replace('>(), ', '>() ' + name[8:] + ' ', 1)})>"
        else:
            yield f"exists<decltype({target}{name}({given}))>"


def uses(node: Node, owner: str, nested: dict[str, str], templates: set[str]) -> Iterator[str]:
    kind, name = node["kind"], node.get("name", "")
    full = f"{owner}::{name}"
    if kind in TEMPLATES and not node.get("friend"):
        templates.add(name)
        for record in node["inner"]:
            if record["kind"] == "CXXRecordDecl":
                templates.update(each["name"] for each in public_members(record) if "name" in each)
    elif kind == "CXXRecordDecl" and node.get("completeDefinition"):
        yield f"exists<{full}>"
        members = list(public_members(node))
        nested = nested | {each["name"]: f"{full}::{each['name']}" for each in members
                           if each["kind"] in ("CXXRecordDecl", "EnumDecl", "TypeAliasDecl")}
        for member in members:
            yield from uses(member, full, nested, templates)
    elif kind == "EnumDecl":
        yield from (f"exists<decltype({full}::{each['name']})>"
                    for each in node.get("inner", []) if each["kind"] == "EnumConstantDecl")
    elif kind == "TypeAliasDecl":
        yield f"exists<{full}>"
    elif kind in ("FieldDecl", "VarDecl") and "detail::" not in type_of(node, nested):
        yield f"gives<{type_of(node, nested)}, decltype({full})>"
    elif kind in FUNCTIONS:
        yield from calls(node, owner, nested)


def opaque_names(nodes: list[Node]) -> set[str]:
    """Classes that the headers declare and never define. No user can pass one."""
    records = [node for node in nodes if node["kind"] == "CXXRecordDecl"]
    defined = {node["name"] for node in records if node.get("completeDefinition")}
    return {node["name"] for node in records} - defined


def declarations(space: Node) -> Iterator[Node]:
    for node in space.get("inner", []):
        yield from declarations(node) if node["kind"] == "NamespaceDecl" else [node]


def lines(space: Node, outer: str, templates: set[str]) -> Iterator[str]:
    name = f"{outer}::{space['name']}"
    for node in public_members(space):
        if node["kind"] != "NamespaceDecl":
            for use in uses(node, name, {}, templates):
                short = use.replace(f"{name}::", "")
                yield f"namespace {name[2:]} {{ static_assert({short}); }}"
        elif node["name"] != "detail":
            yield from lines(node, name, templates)


def main() -> int:
    clang = shutil.which("clang++-19")
    if not clang:
        print("needs clang 19")
        return 1 if "CI" in os.environ else 77
    headers = [f"#include <{path.relative_to(INCLUDE)}>" for path in sorted(INCLUDE.rglob("*.hpp"))]
    templates: set[str] = set()
    spaces = list(namespaces(clang, headers))
    opaque = opaque_names([node for space in spaces for node in declarations(space)])
    due = headers + [line for space in spaces for line in lines(space, "", templates)
                     if opaque.isdisjoint(re.findall(r"(\w+)>+\(\)", line))]
    recorded = RECORD.read_text().splitlines()
    known = set(recorded)
    missing = [line for line in dict.fromkeys(due) if line not in known]
    if sys.argv[1:] == ["--add"]:
        RECORD.write_text("".join(line + "\n" for line in recorded + missing))
        missing = []
    by_hand = set(re.findall(r"\w+", (HERE / "released.cpp").read_text()))
    missing += sorted(name for name in templates - by_hand if name.isidentifier() and name != "operator")
    for line in missing:
        print("no use of:", line)
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
