"""Projects. Their file is read and written by `project.file`, which is slower to import."""

from itlp_desktop.study.project.contents import Answer, Entry, Project, Sample

__all__ = ["Answer", "Entry", "Project", "Sample"]
