# nginx in front of the replicas: docker compose up --build --scale api=4
services:
  api:
    build: .
    deploy:
      replicas: 2
    environment: # passed on from the shell or from .env
      - REPLIMETRICS_ACCESS_LOG
      - REPLIMETRICS_API_KEYS
      - REPLIMETRICS_CORS_ORIGINS
      - REPLIMETRICS_MAX_BODY
      - REPLIMETRICS_MAX_CELL_LENGTH
      - REPLIMETRICS_MAX_CELLS
      - REPLIMETRICS_MAX_COLUMNS
      - REPLIMETRICS_MAX_DOCUMENT
      - REPLIMETRICS_MAX_DOCUMENT_PAGES
      - REPLIMETRICS_MAX_DOCUMENT_SECONDS
      - REPLIMETRICS_MAX_DOCUMENT_TEXT
      - REPLIMETRICS_MAX_GROUPS
      - REPLIMETRICS_MAX_JOB_SECONDS
      - REPLIMETRICS_MAX_JOBS
      - REPLIMETRICS_MAX_JSON_DEPTH
      - REPLIMETRICS_MAX_LIST_ITEMS
      - REPLIMETRICS_MAX_MEMORY
      - REPLIMETRICS_MAX_ROWS
      - REPLIMETRICS_MAX_STALL_SECONDS
      - REPLIMETRICS_ROOT_PATH
    init: true
    read_only: true
    volumes:
      - /tmp # on disk, since the answer to a large batch is spooled there
    cap_drop: [ALL]
    security_opt: [no-new-privileges:true]
    stop_grace_period: 130s
    restart: unless-stopped

  nginx:
    image: nginxinc/nginx-unprivileged:stable-alpine # 1.27.3 or later
    depends_on:
      api:
        condition: service_healthy
    ports:
      - "${LISTEN:-127.0.0.1:8000}:8080"
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/nginx.conf:ro
    ulimits:
      nofile: 16384 # the worker_rlimit_nofile of nginx.conf
    healthcheck:
      test: ["CMD", "wget", "-q", "-O", "/dev/null", "http://127.0.0.1:8080/healthz"]
      interval: 10s
    cap_drop: [ALL]
    security_opt: [no-new-privileges:true]
    stop_grace_period: 130s
    restart: unless-stopped
