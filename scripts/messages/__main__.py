"""Bring each catalogue in planning/locale up to date with the code, and compile it."""

import json
import sys
from argparse import ArgumentParser
from pathlib import Path

from django.conf import settings

from scripts.environment import ROOT
from scripts.messages.catalogues import Language, languages, merge, shares, untranslated
from scripts.messages.extraction import extracted


def main(arguments: list[str], root: Path = ROOT) -> int:
    parser = ArgumentParser(prog="python -m scripts.messages", description=__doc__)
    parser.add_argument("--language", metavar="CODE", help="only this language; a new code starts its catalogue")
    parser.add_argument("--check", action="store_true", help="change nothing, and fail unless all is translated")
    parser.add_argument("--todo", metavar="FILE", type=Path, help="write the untranslated messages as JSON")
    parser.add_argument("--shares", metavar="N", type=int, default=1, help="split --todo into N numbered files")
    parser.add_argument("--merge", metavar="FILE", type=Path, nargs="+", help="take the translations from such files")
    options = parser.parse_args(arguments)
    chosen = [Language(root, options.language)] if options.language else languages(root)
    if (options.todo or options.merge) and len(chosen) != 1:
        parser.error("name the language with --language")
    if options.shares < 1:
        parser.error("--shares must be at least 1")
    template = extracted(root)
    faults = []
    for language in chosen:
        if options.check:
            faults += [f"{language.code}: {fault}" for fault in language.faults(template)]
            continue
        catalog = language.updated(template)
        for file in options.merge or ():
            faults += merge(catalog, json.loads(file.read_text(encoding="utf-8")))
        language.write(catalog)
        left = untranslated(catalog)
        if options.todo:
            for number, share in enumerate(shares(left, options.shares), start=1):
                file = options.todo.with_stem(f"{options.todo.stem}-{number}") if options.shares > 1 else options.todo
                file.write_text(json.dumps(share, ensure_ascii=False, indent=1), encoding="utf-8")
        print(f"{language.code}: {len(catalog)} messages, {len(left)} to translate")
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    settings.configure()
    sys.exit(main(sys.argv[1:]))
