# Runs the workflow in the pinned environment, and copies its results out:
#   podman build --tag cyclemod .
#   podman run --name paper cyclemod
#   podman cp paper:/home/cyclemod/project/results .
# Docker also needs `--file Containerfile`. To check the results too, run `make check` in it.
FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install --yes --no-install-recommends git make \
    && rm -rf /var/lib/apt/lists/*

RUN useradd --create-home cyclemod
USER cyclemod
RUN mkdir /home/cyclemod/project
WORKDIR /home/cyclemod/project

COPY --chown=cyclemod:cyclemod . .
RUN PIP_NO_CACHE_DIR=1 make .venv/installed

CMD ["make"]
