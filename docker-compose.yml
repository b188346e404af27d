# nginx in front of the replicas: docker compose up --build --scale api=4
services:
  api:
    build: .
    deploy:
      replicas: 2
    environment: # passed on from the shell or from .env
      - REPLIMETRICS_API_KEYS
      - REPLIMETRICS_CORS_ORIGINS
      - REPLIMETRICS_ROOT_PATH
      - REPLIMETRICS_MAX_JOBS
    init: true
    read_only: true
    volumes:
      - /tmp # on disk, since the answer to a large batch is spooled there
    cap_drop: [ALL]
    security_opt: [no-new-privileges:true]
    stop_grace_period: 130s
    restart: unless-stopped

  nginx:
    image: nginxinc/nginx-unprivileged:stable-alpine
    depends_on:
      api:
        condition: service_healthy
        restart: true # nginx looks the replicas up when it starts
    ports:
      - "${LISTEN:-127.0.0.1:8000}:8080"
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/nginx.conf:ro
    healthcheck:
      test: ["CMD", "wget", "-q", "-O", "/dev/null", "http://127.0.0.1:8080/healthz"]
      interval: 10s
    cap_drop: [ALL]
    security_opt: [no-new-privileges:true]
    stop_grace_period: 130s
    restart: unless-stopped
