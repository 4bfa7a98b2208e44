<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>local.rbno.studio</id>
  <name>RBNO Studio</name>
  <summary>Neural surrogates that report their own error</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-or-later</project_license>
  <description>
    <p>
      Draw or import a part, mark its boundaries and describe an uncertain material. In minutes,
      RBNO Studio trains a surrogate for diffusion or linear elasticity that tells how wrong each of
      its answers is. Vary the material by hand, or find the spread of the results by Monte Carlo.
    </p>
    <p>The method is that of Qiu, Dahmen and Chen, arXiv:2512.21319.</p>
  </description>
  <launchable type="desktop-id">rbno-studio.desktop</launchable>
  <provides>
    <binary>rbno</binary>
    <binary>rbno-studio</binary>
  </provides>
  <content_rating type="oars-1.1"/>
</component>
