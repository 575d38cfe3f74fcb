FROM python:3.11-slim-bookworm AS build

# EXTRAS=tune adds PyTorch, for fine-tuning.
ARG EXTRAS=""
RUN python -m venv /opt/manyways
COPY . /source
RUN /opt/manyways/bin/pip install --no-cache-dir --constraint /source/requirements.txt \
    "/source${EXTRAS:+[$EXTRAS]}"


FROM python:3.11-slim-bookworm

# Further packages of Debian's, such as LibreOffice for the older office formats.
ARG PACKAGES=""
RUN apt-get update && apt-get install --yes --no-install-recommends git openssh-client $PACKAGES \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --uid 1000 --create-home manyways && install -d -o manyways -m 700 /data /backups
COPY --from=build /opt/manyways /opt/manyways
ENV PATH=/opt/manyways/bin:$PATH MANYWAYS_DATA=/data PYTHONUNBUFFERED=1
USER manyways
WORKDIR /home/manyways

# Compiles the engine into ~/.cache/numba. Another kind of processor compiles it again at start.
RUN python -c "from engine.warm_up import warm_up; warm_up()"

VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --start-period=3m \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
ENTRYPOINT ["manyways"]
CMD ["up", "--host", "0.0.0.0"]
