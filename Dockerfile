FROM python:3.11-slim AS build
WORKDIR /src
COPY pyproject.toml constraints.txt README.md LICENSE ./
COPY core core
COPY service service
RUN python -m venv /opt/replimetrics \
    && /opt/replimetrics/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
COPY --from=build /opt/replimetrics /opt/replimetrics
ENV PATH=/opt/replimetrics/bin:$PATH MPLCONFIGDIR=/tmp/matplotlib
RUN useradd --uid 10001 --no-create-home replimetrics
USER 10001
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import urllib.request as u; u.build_opener(u.ProxyHandler({})).open('http://127.0.0.1:8000/healthz')"]
CMD ["replimetrics", "serve", "--host", "0.0.0.0"]
