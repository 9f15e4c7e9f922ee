"""Projects. Their file is read and written by `project.file`, which is slower to import."""

from itlp_desktop.study.project.contents import (
    Answer,
    AnyProject,
    AnyResult,
    AnyStudy,
    BaseProject,
    DistributionProject,
    Entry,
    Project,
    Sample,
    project_of,
)

__all__ = [
    "Answer",
    "AnyProject",
    "AnyResult",
    "AnyStudy",
    "BaseProject",
    "DistributionProject",
    "Entry",
    "Project",
    "Sample",
    "project_of",
]
