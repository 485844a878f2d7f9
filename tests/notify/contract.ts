import { Ajv2020 } from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

/** Holds answers against an OpenAPI document, with a validator that is not the server's. */
export class Contract {
  #ajv = addFormats(new Ajv2020({ allowUnionTypes: true }));
  #problem;
  #resources;

  constructor(document) {
    this.#problem = document.components.responses.Problem;
    this.#resources = Object.entries(document.paths).map(([template, operations]) => ({
      pattern: new RegExp(`^${template.replace(/\{\w+\}/g, '[^/?]+')}(\\?|$)`),
      operations,
    }));
  }

  /** How an answer departs from the document, if it does. `sent` is the request's JSON. */
  breachOf({ method, path, sent }, response) {
    const { status } = response;
    const resource = this.#resources.find(({ pattern }) => pattern.test(path));
    const operation = resource?.operations[method.toLowerCase()];
    if (method === 'HEAD' || method === 'OPTIONS') return undefined;
    if (!operation) {
      if (status >= 400 && response.json) return this.#breachOfContent(this.#problem, response);
      // Pages, scripts and pictures are not part of the API.
      return response.json ? 'the operation is not described' : undefined;
    }
    const { responses, requestBody } = operation;
    const described = responses[status] ?? responses[`${Math.floor(status / 100)}XX`];
    if (!described) return 'the status is not described';
    const asked = status < 300 && sent && requestBody?.content['application/json'];
    return (
      (asked ? this.#breachOfSchema(asked.schema, sent, 'request') : undefined) ??
      this.#breachOfContent(described.$ref ? this.#problem : described, response)
    );
  }

  #breachOfContent({ content }, { headers, text, json }) {
    if (!content) return text === '' ? undefined : 'no body is described';
    const type = headers['content-type']?.split(';')[0];
    if (!content[type]) return `the type ${type} is not described`;
    return this.#breachOfSchema(content[type].schema, json, 'answer');
  }

  #breachOfSchema(schema, value, dataVar) {
    const validate = this.#ajv.compile(schema);
    return validate(value) ? undefined : this.#ajv.errorsText(validate.errors, { dataVar });
  }
}
