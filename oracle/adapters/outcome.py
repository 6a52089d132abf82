"""Holds the report of `equipoise check --json`, on standard input, to an expected outcome.

outcome.py clean|KIND
"""

import json
import sys

if __name__ == "__main__":
    expected, report = sys.argv[1], json.load(sys.stdin)
    kinds = sorted(finding["kind"] for finding in report["findings"])
    for finding in report["findings"]:
        print(finding["message"])
    print(f"{report['checked']} of {report['cases']} cases checked; findings: {kinds}")
    if report["error"] or report["stopped"] or 2 * report["checked"] < report["cases"]:
        sys.exit(
            f"the run fell short: {report['error'] or 'too few cases were checked'}"
        )
    if expected not in (kinds or ["clean"]):
        sys.exit(f"expected: {expected}")
