"""Ask the real readers again for the verdicts in this folder: `python tests/recorded/record.py`."""

import json
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from support.agreement import QUESTIONS, answers
from support.texts import generated

if __name__ == "__main__":
    for family, how in QUESTIONS:
        texts = generated(family, seed=0, count=300)
        rows = [
            json.dumps(
                [text, {key: answer[key] for key in ("verdict", "written") if key in answer}]
            )
            for text, answer in zip(texts, answers(texts, how), strict=True)
        ]
        Path(__file__).with_name(f"{family}.{how}.jsonl").write_text("\n".join(rows) + "\n")
