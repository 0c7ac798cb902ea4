<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-shopflow">
    <comment>Shopflow shop</comment>
    <sub-class-of type="text/plain"/>
    <icon name="shopflow"/>
    <glob pattern="*.ron"/>
    <magic><match type="string" offset="0:256" value="Network("/></magic>
  </mime-type>
</mime-info>
