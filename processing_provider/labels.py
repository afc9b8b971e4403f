"""What a dialog shows for the words of each choice. Only the words are ever stored or handed to a job."""

from __future__ import annotations

from collections.abc import Iterable

from ..fsar_qgis.base.i18n import tr, translatable

LABELS = {  # by parameter and word
    "BAND": {
        "X": translatable("X band (3 cm)"),
        "C": translatable("C band (6 cm)"),
        "S": translatable("S band (9 cm)"),
        "L": translatable("L band (23 cm)"),
        "P": translatable("P band (70 cm)"),
    },
    "BASIS": {
        "pauli": translatable("Pauli: double bounce, volume and surface"),
        "lexicographic": translatable("Lexicographic: VV, HV and HH"),
    },
    "FORMAT": {
        "rat": translatable("RAT, as in older deliveries"),
        "cog": translatable("GeoTIFF, as in newer deliveries"),
    },
    "FRAME": {
        "ellipsoid": translatable("The WGS84 ellipsoid"),
        "local": translatable("The product's local plane"),
    },
    "HEIGHTS": {
        "auto": translatable("Automatic (as the file says, else the ellipsoid)"),
        "ellipsoid": translatable("The WGS84 ellipsoid (GNSS, F-SAR)"),
        "egm96": translatable("Sea level, EGM96 (SRTM)"),
        "egm2008": translatable("Sea level, EGM2008 (Copernicus DEM)"),
        "ground": translatable("The ground (canopy height model)"),
    },
    "INPUT_KIND": {  # messages list these by their words
        "auto": translatable("Automatic"),
        "slc": translatable("Beta-0, complex or as amplitude (slc)"),
        "amp": translatable("Gamma-0 as amplitude (amp)"),
        "gamma0_db": translatable("Gamma-0 in decibels (gamma0_db)"),
        "beta0_db": translatable("Beta-0 in decibels (beta0_db)"),
        "sigma0_db": translatable("Sigma-0 in decibels (sigma0_db)"),
    },
    "MASK": {
        "none": translatable("Nothing"),
        "shadow": translatable("Radar shadow"),
        "all": translatable("Radar shadow and layover"),
    },
    "METHOD": {
        "fourier": translatable("Fourier (calibrated power)"),
        "capon": translatable("Capon (sharper, but not calibrated)"),
    },
    "POLARISATION": {"hh": "HH", "hv": "HV", "vh": "VH", "vv": "VV"},
    "RESAMPLING": {
        "auto": translatable("Automatic"),
        "nearest": translatable("Nearest neighbour"),
        "bilinear": translatable("Bilinear"),
        "cubic": translatable("Cubic"),
        "average": translatable("Average"),
        "mode": translatable("Commonest class (mode)"),
    },
    "RESULT": {
        "haalpha": translatable("Entropy, anisotropy and alpha"),
        "freeman": translatable("Double bounce, volume and surface (Freeman-Durden)"),
        "t3": translatable("Coherency matrix T3"),
        "c3": translatable("Covariance matrix C3"),
        "copol_phase": translatable("Phase between HH and VV"),
        "copol_coherence": translatable("Coherence between HH and VV"),
    },
    "SCALE": {
        "db": translatable("Decibels"),
        "power": translatable("Linear power"),
        "amplitude": translatable("Amplitude"),
    },
    "TARGET": {
        "beta0": translatable("Beta-0 (uncorrected brightness)"),
        "sigma0": translatable("Sigma-0 (for soil and crops)"),
        "gamma0": translatable("Gamma-0 (for forest)"),
        "gamma0_flat": translatable("Gamma-0, always terrain-flattened"),
    },
}


def label_of(name: str, word: str) -> str:
    """Return the translated label of a parameter's word, or the word itself where it has none."""
    return tr(LABELS.get(name, {}).get(word, word))


def legend(name: str, words: Iterable[str]) -> str:
    """Explain the words that do not explain themselves, for those who type them."""
    labels = {word: label_of(name, word) for word in words}
    return " ".join(f"{word} = {label}." for word, label in labels.items() if word.lower() not in label.lower())
