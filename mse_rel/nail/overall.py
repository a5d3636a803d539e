"""What the wedge and the circle share: their target, and what their sheets say of the nails."""

from mse_rel.codes.factors import Code
from mse_rel.formula import Sheet
from mse_rel.nail.earthquake import seismic_coefficient
from mse_rel.nail.envelope import limits
from mse_rel.nail.ground import Situation, has_live_load
from mse_rel.nail.wall import NailWall, plain


def overall_sheet(wall: NailWall, code: Code, situation: Situation) -> Sheet:
    sheet = wall.sheet()
    sheet.give(FS_min=wall.target(code, situation.case))
    if situation.case == "seismic":
        seismic_coefficient(sheet, wall.section.seismic)
        if has_live_load(wall):
            sheet.give(gamma_EQ=wall.live_share("seismic"))
    if not situation.live:
        sheet.remark("The live load helps this surface, so it is left off.")
    for text in limits(wall, situation.case).sheet.remarks:
        sheet.remark(text)
    return sheet


def static_target(wall: NailWall) -> float:
    return plain(wall.target(wall.code))
