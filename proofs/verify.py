"""Re-check a bundle of proofs with the kernel alone. No script, solver or third-party package is run."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from proofs.cli import Parser, UsageError, print_json, run
from proofs.files import read_bytes


def main(argv: Sequence[str] | None = None) -> int:
    parser = Parser(
        "verify", __doc__, "Read the claims that it prints: they are what was proved, whatever their names."
    )
    parser.add_argument(
        "bundle", type=Path, metavar="BUNDLE", help="a file written by check or prove with --bundle"
    )
    parser.add_argument("--json", action="store_true", help="print JSON and nothing else")
    return run(parser, _verify, argv)


def _verify(arguments: Namespace) -> int:
    from proofs.report import claims
    from symbolic.kernel.bundle import Unreadable, check_bundle
    from symbolic.kernel.limits import Rejected, TooLarge

    try:
        bundle = check_bundle(read_bytes(arguments.bundle))
        report = claims.as_json(bundle) if arguments.json else claims.as_text(bundle)
    except (Unreadable, TooLarge) as error:
        raise UsageError(f"cannot verify {arguments.bundle}: {claims.harmless(str(error))}") from None
    except Rejected as error:
        if arguments.json:
            print_json({"format": 1, "ok": False, "rejected": str(error), "claims": []})
        else:
            print(f"REJECTED: {claims.harmless(str(error))}")
        return 1
    (print_json if arguments.json else print)(report)
    return 0 if claims.all_certified(bundle) else 1


if __name__ == "__main__":
    sys.exit(main())
