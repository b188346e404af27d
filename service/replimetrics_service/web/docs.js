// The API reference: Swagger UI on the service's spec.

const spec = await (await fetch("openapi.json")).json();

SwaggerUIBundle({
  // Its reader of OpenAPI 3.1 goes through the whole spec whenever an operation is opened, which
  // freezes the tab for seconds. Its reader of 3.0 takes only that operation, and shows the same.
  spec: { ...spec, openapi: "3.0.3" },
  plugins: [() => ({ components: { OpenAPIVersion: () => null } })], // it would say 3.0
  dom_id: "#swagger-ui",
  deepLinking: true,
  defaultModelsExpandDepth: 0,
  validatorUrl: null,
});
