"""A headless LibreOffice, driven over UNO. Runs in LibreOffice's Python, not in ours.

As a script it does what Tools > Extensions does:

    remote.py add FILE_URL SOFFICE_COMMAND...
    remote.py remove IDENTIFIER SOFFICE_COMMAND...
"""

import contextlib
import subprocess
import sys
import time
import uuid
from collections.abc import Iterator
from typing import Any

import uno
import unohelper
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException
from com.sun.star.task import XInteractionHandler
from com.sun.star.ucb import XCommandEnvironment


@contextlib.contextmanager
def headless(soffice: list[str]) -> Iterator[Any]:
    """Start LibreOffice, give its component context, and close it afterwards."""
    address = f"pipe,name=weibull_xl_{uuid.uuid4().hex};urp;"
    flags = ["--headless", "--norestore", "--nodefault", f"--accept={address}"]
    process = subprocess.Popen([*soffice, *flags], stdin=subprocess.DEVNULL, stdout=sys.stderr)
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    while True:
        try:
            context = resolver.resolve(f"uno:{address}StarOffice.ComponentContext")
            desktop = context.getByName("/singletons/com.sun.star.frame.theDesktop")
            break
        except (NoConnectException, DisposedException):
            if process.poll() is not None:
                raise SystemExit("LibreOffice closed as soon as it had started.") from None
            time.sleep(0.05)
    try:
        yield context
    finally:
        with contextlib.suppress(DisposedException):
            desktop.terminate()
        process.wait()


class Consent(unohelper.Base, XCommandEnvironment, XInteractionHandler):
    """Says yes to the first question, "Install this extension?". Any other ends the step."""

    asked = False

    def getInteractionHandler(self) -> "Consent":
        return self

    def getProgressHandler(self) -> None:
        return None

    def handle(self, request: Any) -> None:
        if not self.asked:
            self.asked = True
            approve = uno.getTypeByName("com.sun.star.task.XInteractionApprove")
            next(c for c in request.getContinuations() if c.queryInterface(approve)).select()


def main(verb: str, subject: str, *soffice: str) -> str | None:
    """Add an extension to the user's profile, or remove it. Returns what went wrong."""
    with headless(list(soffice)) as context:
        manager = context.getByName("/singletons/com.sun.star.deployment.ExtensionManager")
        try:
            if verb == "add":
                manager.addExtension(subject, (), "user", None, Consent())
            else:
                manager.removeExtension(subject, "", "user", None, Consent())
        except uno.getClass("com.sun.star.uno.Exception") as error:
            return error.Message or repr(error)
    return None


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
