"""A script that compiles `package.typ` in the working folder, and prints Typst's error, if any, as JSON.

Typst keeps all that it has laid out until its process ends, about 3 MB a sheet, so it gets a process of its own.
"""

import json
import sys

import typst

if __name__ == "__main__":
    try:
        typst.compile("package.typ", **json.load(sys.stdin))
    except typst.TypstError as error:
        json.dump({"message": error.message, "diagnostic": error.diagnostic}, sys.stdout)
