name: pcsolver
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - anywidget>=0.9.18
  - chardet>=5.2
  - defusedxml>=0.7
  - ipykernel>=6.17,!=7.0.*
  - ipywidgets>=8.1
  - joblib>=1.4
  - jupyterlab>=4.2
  - matplotlib>=3.10
  - numba>=0.61
  - numpy>=2.0
  - openpyxl>=3.1.5
  - optuna>=4.0
  - pandas>=2.2
  - papermill>=2.6
  - pillow>=9.1
  - plotly>=6.0
  - scipy>=1.13
  - seaborn>=0.13
  - tqdm>=4.66
  - voila>=0.5.8
  - pip
  - pip:
      - --editable .  # this also brings highspy, of which conda-forge may have too old a version
