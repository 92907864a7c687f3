openapi: 3.0.3
info: { title: Shop, version: 1.0.0 }
servers: [{ url: "https://api.example.com/v1" }]
paths:
  /items:
    get:
      parameters:
        - { name: limit, in: query, schema: { type: integer, maximum: 100 } }
        - { name: sort, in: query, deprecated: true, schema: { type: string, enum: [name, price] } }
      responses:
        "200":
          {
            description: ok,
            content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Item" } } } },
          }
    post:
      requestBody:
        required: true
        content:
          application/json: { schema: { type: object, properties: { name: { type: string } } } }
          application/x-www-form-urlencoded:
            { schema: { type: object, properties: { name: { type: string }, note: { type: string, maxLength: 5 } } } }
          multipart/form-data: { schema: { type: object, properties: { photo: { type: string, format: binary } } } }
      responses: { "201": { description: ok } }
components:
  schemas:
    Item: { type: object, required: [id], properties: { id: { type: integer } } }
