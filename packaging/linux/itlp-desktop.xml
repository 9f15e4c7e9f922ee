<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-itlp">
    <comment>ITLP project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="itlp-desktop"/>
    <glob pattern="*.itlp"/>
  </mime-type>
</mime-info>
