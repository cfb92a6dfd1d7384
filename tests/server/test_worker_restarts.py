import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.server.servers import ROOT, environment, server

SHORT_LIVED = "from reliability.cli import serve; serve.REQUESTS_A_WORKER = 4; import reliability.__main__"


@pytest.mark.slow
def test_workers_that_are_replaced_drop_no_request_and_keep_the_lock(tmp_path):
    def name_of_result(number):
        body = json.dumps({"name": f"No. {number}", "lines": 5}).encode()
        return json.load(visitor.open("/api/v1/evaluate", body))["name"]

    with server(tmp_path, [sys.executable, "-c", SHORT_LIVED, "serve"]) as (visitor, _), ThreadPoolExecutor(3) as pool:
        # Twice what the first two workers are allowed, so both are replaced.
        assert list(pool.map(name_of_result, range(24))) == [f"No. {number}" for number in range(24)]
        command = [sys.executable, "-m", "reliability", "restore", "--replace", ROOT / "tests/releases/0.1.0.backup.gz"]
        restore = subprocess.run(command, env=environment(tmp_path), capture_output=True, text=True)

    assert restore.returncode == 2
    assert "running" in restore.stderr
