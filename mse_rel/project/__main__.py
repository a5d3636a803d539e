"""Print the reference page of keys."""

import sys

from mse_rel.project.schema import keys_page

sys.stdout.buffer.write(keys_page().encode("utf-8"))
