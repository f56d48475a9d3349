site_name: fibersec
site_description: Beam and column sections under axial force, bending and shear
# The site then also opens from a folder, without a server.
use_directory_urls: false

theme:
  name: material
  font: false
  palette:
    primary: blue grey
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - toc.integrate

markdown_extensions:
  - pymdownx.superfences
  - toc:
      permalink: true

validation:
  omitted_files: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start: index.md
  - Gallery: gallery.md
  - Tutorials:
      - tutorials/scripting.md
      - tutorials/theory.md
      - tutorials/paraview.md
  - Input:
      - conventions.md
      - case-file.md
      - geometry.md
      - drawings.md
      - tables.md
      - Units, files and limits: input.md
  - Analyses and results:
      - results.md
      - report.md
      - paraview.md
      - comparison.md
      - studies.md
      - scripting.md
      - plugins.md
  - Bending:
      - methods/bending.md
      - methods/design-resistance.md
      - methods/service.md
      - methods/pushover.md
      - methods/fibre-solver.md
  - Shear:
      - methods/capacity.md
      - methods/layered-shear.md
      - methods/layered-solver.md
      - methods/plane-stress.md
      - methods/codes.md
  - The four papers:
      - methods/wang2018.md
      - methods/deng2015.md
      - methods/cao.md
      - methods/frcc.md
  - Accuracy and speed:
      - validation.md
      - validation-plane-stress.md
      - performance.md
  - Reference:
      - symbols.md
      - Laws and methods: reference.md
      - api.md
      - architecture.md
