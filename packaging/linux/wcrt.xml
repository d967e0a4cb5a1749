<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-wcrt">
    <comment>WCRT project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="wcrt"/>
    <glob pattern="*.wcrt"/>
  </mime-type>
</mime-info>
