# SPDX-License-Identifier: MIT
"""Real formats from Debian's packages, and their validators."""

import glob
import shlex
import subprocess
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

Validator = Callable[[bytes], bool]

SCHEMA_CLASSES = {"--dtd": etree.DTD, "--xsd": etree.XMLSchema, "--rng": etree.RelaxNG}


@dataclass(frozen=True)
class Format:
    name: str
    option: str  # the teacher, as `hedgerow learn` takes it
    argument: str
    files: str  # a pattern below /usr/share
    root: str
    file_name: str = "query.xml"

    def teacher(self) -> list[str]:
        if self.option == "--command":
            return [self.option, self.argument, "--file-name", self.file_name]
        return [self.option, f"/usr/share/{self.argument}", "--root", self.root]

    def paths(self) -> list[Path]:
        found = glob.glob(f"/usr/share/{self.files}", recursive=True)
        return sorted({Path(path).resolve() for path in found})

    def validator(self) -> Validator:
        if self.option == "--command":
            return self._run
        return schema_validator(self.option, Path(self.teacher()[1]), self.root)

    def _run(self, document: bytes) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, self.file_name)
            path.write_bytes(document)
            words = [word.format(path, dir=folder) for word in shlex.split(self.argument)]
            return subprocess.run(words, capture_output=True, check=False).returncode == 0


def schema_validator(option: str, path: Path, root: str) -> Validator:
    schema = SCHEMA_CLASSES[option](file=str(path))

    def accepts(document: bytes) -> bool:
        element = etree.fromstring(document)
        return etree.QName(element).localname == root and bool(schema.validate(element))

    return accepts


FORMATS = [
    Format("wayland", "--dtd", "wayland/wayland.dtd", "wayland-protocols/**/*.xml", "protocol"),
    Format("fontconfig", "--dtd", "xml/fontconfig/fonts.dtd", "fontconfig/conf.avail/*.conf",
           "fontconfig"),
    Format("keyboards", "--dtd", "X11/xkb/rules/xkb.dtd", "X11/xkb/rules/*.xml",
           "xkbConfigRegistry"),
    Format("polkit", "--dtd", "polkit-1/policyconfig-1.dtd", "polkit-1/actions/*.policy",
           "policyconfig"),
    Format("syntax", "--rng", "gtksourceview-4/language-specs/language2.rng",
           "gtksourceview-4/language-specs/*.lang", "language"),
    Format("colour-schemes", "--rng", "gtksourceview-4/styles/styles.rng",
           "gtksourceview-4/styles/*.xml", "style-scheme"),
    Format("wayland-scanner", "--command", "wayland-scanner --strict private-code {} /dev/null",
           "wayland-protocols/**/*.xml", "protocol"),
    Format("gsettings", "--command", "glib-compile-schemas --strict --dry-run {dir}",
           "glib-2.0/schemas/*.gschema.xml", "schemalist", "query.gschema.xml"),
]
