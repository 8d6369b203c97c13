"""What corrections replaced."""

_STAND_INS = "planning.compat.stand_ins.carrying_over"

NAMES = {
    "planning.importing.last_upload": {"Precedent": f"{_STAND_INS}:Precedent"},
    "planning.services.upload.replacing": {"replace_sections": f"{_STAND_INS}:replace_sections"},
}
