"""Finding and starting the system's Chromium."""

import os
import shutil

NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
MISSING = "Chromium is not installed"
ADVICE = (
    "The browser tests were not run, because there is no Chromium. Install it "
    "(on Debian: apt-get install chromium), or name one with CHROMIUM=/path/to/it."
)
# The address bar's pop-ups are pages of their own, and cost two thirds of each new window.
POP_UPS = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup"]
# Naming any feature replaces Playwright's list. These of it keep the browser steady and offline.
PLAYWRIGHTS = [
    "AimEnabled",
    "AvoidUnnecessaryBeforeUnloadCheckSync",
    "DestroyProfileOnBrowserClose",
    "HttpsFirstBalancedModeAutoEnable",
    "HttpsUpgrades",
    "LensOverlay",
    "MediaRouter",
    "NetworkTimeServiceQuerying",
    "OptimizationHints",
    "PaintHolding",
    "PreconnectToSearch",
]


def find_chromium():
    """One that is named but absent is an error at its launch, not a reason to skip."""
    if named := os.environ.get("CHROMIUM"):
        return shutil.which(named) or named
    return next(filter(None, map(shutil.which, NAMES)), None)


def launch(playwright):
    flags = ["--disable-gpu", f"--disable-features={','.join(POP_UPS + PLAYWRIGHTS)}"]
    return playwright.chromium.launch(executable_path=find_chromium(), args=flags)
