"""Every import gains from the common reader, and says what it left out."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from reliability.cli import main
from tests.pages import text_of

TRACE = "x" * 200_000
TABLE = f"name;lines;faults;notes\nCafé Müller;1000;5;{TRACE}\nCore;3000;9;\nShell;500;2;\nTotal;4500;16;\n".encode(
    "cp1252"
)


@pytest.mark.parametrize("path", ["/batches/", "/history/import/"])
def test_on_a_page(admin_client, path):
    sent = {"file": SimpleUploadedFile("table.csv", TABLE), "skip_unknown": "on"}
    page = text_of(admin_client.post(path, sent, follow=True))

    assert "Café Müller" in page
    assert "Row 5: “Total; 4500" in page


@pytest.mark.parametrize("command", [["estimate", "--skip-unknown"], ["validate"]])
def test_on_the_command_line(tmp_path, capsys, command):
    (path := tmp_path / "table.csv").write_bytes(TABLE)

    assert main([*command, str(path), "--language", "en"]) == 0
    assert "Row 5: “Total; 4500" in capsys.readouterr().err


def test_in_an_edition(admin_client):
    exported = admin_client.get(reverse("current-reference") + "?download=csv").getvalue()
    sent = {"file": SimpleUploadedFile("ours.csv", exported + b"Checked: 2027\r\n")}

    assert "“Checked: 2027”" in text_of(
        admin_client.post("/admin/coefficients_admin/edition/import/", sent, follow=True)
    )


@pytest.mark.parametrize("key", ["0" * 32, "../secret", ""])
def test_an_unknown_upload_has_no_progress(client, db, key):
    assert client.get(reverse("upload-progress"), {"upload": key}).json() == {"percent": None}
