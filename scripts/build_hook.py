"""Compiles the translations, and packs them into the wheel with the templates and static files."""

from pathlib import Path
from typing import Any

from babel.messages.catalog import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


def merged_catalogue(folder: Path) -> Catalog:
    merged = Catalog(locale=folder.parent.name, fuzzy=False)
    for source in sorted(folder.glob("*.po")):
        with source.open("rb") as text:
            for message in read_po(text):
                if message.id and not message.fuzzy:
                    merged[message.id] = message
    return merged


def compile_catalogues(root: Path) -> None:
    """Compiles a language's catalogues, one for each part of the product, into the one file that Django reads."""
    for folder in root.glob("locale/*/LC_MESSAGES"):
        # Put in place whole, since another process may read it meanwhile.
        staged = folder / "staged.mo"
        with staged.open("wb") as compiled:
            write_mo(compiled, merged_catalogue(folder))
        staged.replace(folder / "django.mo")


class AssetsHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        compile_catalogues(Path(self.root))
        if version != "editable":
            for folder in ("locale", "static", "templates"):
                build_data["force_include"][folder] = f"reliability/assets/{folder}"
