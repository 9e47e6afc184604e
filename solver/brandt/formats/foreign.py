"""The formats in which no table is written, by their suffixes, and what to do for each."""

from __future__ import annotations

import os
import shlex

from brandt.errors import option

_NEAREST = {
    "png jpg jpeg gif bmp tif tiff webp svg eps ps pdf": "to typeset it, write {stem}.tex or {stem}.html",
    "doc docx odt rtf ppt pptx odp epub xhtml": "write {stem}.html, and paste the table from a browser",
    "xls xlsm xlsb ods numbers": "for a spreadsheet, write {stem}.xlsx",
    "tsv npy npz mat parquet feather h5 hdf5 sqlite db rds rdata": "write {stem}.csv",
    "xml yaml yml toml pkl pickle ipynb py js sage group ua": "for a program to read, write {stem}.json",
    "typ wiki rst adoc org": "for a document, write {stem}.md, {stem}.tex or {stem}.html",
    "latex ltx": "for LaTeX, write {stem}.tex",
    "smt smtlib": "for SMT-LIB, write {stem}.smt2",
    "zip gz bz2 xz zst 7z tar tgz": "write a plain file, and pack that",
}
_DRAWN = ("dot", "gv")
_PICTURES = ("png", "svg", "pdf")
"""What Graphviz is asked for."""
_PROOFS = ("cert", "cnf", "lrat", "dimacs")


def instead_of(format: str, path: str) -> str | None:
    """What gives such a file, or the nearest thing to it. None if the format is not known to be foreign."""
    file, stem = shlex.quote(path), os.path.splitext(path)[0]
    if format in _DRAWN:
        arrows = option("`describe(table).dot()`", f"`brandt describe FILE --dot > {file}`")
        lattice = option("`sub(table).dot()`", "`brandt sub FILE --dot`")
        return f"{arrows} draws its arrows for Graphviz, and {lattice} its subgroups"
    if format in _PROOFS:
        proof = option("`complete(table, certificate=path)`", "`brandt complete FILE --certificate PATH`")
        clauses = option("`verify(path, dimacs=stem)`", "`brandt verify PATH --dimacs STEM`")
        return f"{proof} writes a certificate, and {clauses} its .cnf and .lrat"
    advice = next((text.format(stem=stem) for names, text in _NEAREST.items() if format in names.split()), None)
    if format in _PICTURES:
        drawing = option("`describe(table).dot()`", f"`brandt describe FILE --dot | dot -T{format} -o {file}`")
        return f"{advice}; {drawing} draws its arrows"
    return advice
