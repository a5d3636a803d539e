"""From a project file to a validated, frozen model in SI."""

from mse_rel.project.bias import BiasInput, BiasTable, read_bias_table
from mse_rel.project.errors import Fault, ProjectError
from mse_rel.project.experiments import Experiments, Run, RunsTable
from mse_rel.project.facings import FinalFacing, MseFacing, NailFacing, Studs
from mse_rel.project.layers import Layer, LayerRun
from mse_rel.project.loading import load
from mse_rel.project.loads import Backslope, Seismic, StripLoad, Surcharge, ToeSlope, Water
from mse_rel.project.materials import (
    BarMat,
    Connection,
    Geosynthetic,
    Nail,
    Product,
    ReductionFactors,
    Soil,
    SteelStrip,
)
from mse_rel.project.model import Project
from mse_rel.project.reading import Input, Uncertain
from mse_rel.project.reference import Reference, ReferenceRow
from mse_rel.project.schema import json_schema, keys_page
from mse_rel.project.sections import MseSection, NailSection, Section, Stratum
from mse_rel.project.settings import Correlation, Design, Details, Reliability, Sizing

__all__ = [
    "Backslope",
    "BarMat",
    "BiasInput",
    "BiasTable",
    "Connection",
    "Correlation",
    "Design",
    "Details",
    "Experiments",
    "Fault",
    "FinalFacing",
    "Geosynthetic",
    "Input",
    "Layer",
    "LayerRun",
    "MseFacing",
    "MseSection",
    "Nail",
    "NailFacing",
    "NailSection",
    "Product",
    "Project",
    "ProjectError",
    "ReductionFactors",
    "Reference",
    "ReferenceRow",
    "Reliability",
    "Run",
    "RunsTable",
    "Section",
    "Seismic",
    "Sizing",
    "Soil",
    "SteelStrip",
    "Stratum",
    "StripLoad",
    "Studs",
    "Surcharge",
    "ToeSlope",
    "Uncertain",
    "Water",
    "json_schema",
    "keys_page",
    "load",
    "read_bias_table",
]
