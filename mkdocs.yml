site_name: tvnet
site_dir: build/site
strict: true
# Pages then also open from the disk.
use_directory_urls: false
theme:
  name: material
  # They would be fetched from another site.
  font: false
  features: [toc.integrate]
extra_css: [site.css]
nav:
  - Start: index.md
  - Guides:
      - A simulation study: guides/study.md
      - The paper: guides/paper.md
      - The gate in CI: guides/gate.md
      - Single-cell data: guides/single-cell.md
  - Reference:
      - Studies:
          - The experiment file: reference/experiment-file.md
          - Keys: reference/keys.md
          - Generators: reference/generators.md
          - Baselines: reference/methods.md
          - Metrics: reference/metrics.md
          - Your own functions: reference/functions.md
          - Your own data: reference/own-data.md
          - Results: reference/results.md
          - Figures and tables: reference/figures.md
          - Checking: reference/check.md
      - Real data:
          - Input: reference/input.md
          - Checks of meaning: reference/meaning.md
          - Transforms: reference/transforms.md
          - Inference: reference/infer.md
          - True levels: reference/true-levels.md
          - Donors and modules: reference/replicates.md
          - The paper's fit: reference/fit.md
          - Networks and scores: reference/network.md
          - The pages: reference/pages.md
      - Models:
          - The model and its priors: reference/model.md
          - The prior switching: reference/switching.md
      - Running it:
          - Installing: reference/install.md
          - Commands and flags: reference/commands.md
          - Long runs: reference/long-runs.md
          - Python: reference/python.md
          - R: reference/r.md
          - C++: reference/api.md
          - Development: reference/development.md
  - Evidence:
      - The paper's claims: evidence/paper.md
      - Benchmark: evidence/benchmarks.md
      - False discoveries: evidence/trust.md
      - Real data: evidence/real-data.md
      - Error bars and the gate: evidence/uncertainty.md
      - The samplers: evidence/validation.md
      - Speed: evidence/speed.md
      - Platforms: evidence/platforms.md
