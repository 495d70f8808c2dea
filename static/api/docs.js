const docs = document.getElementById("docs");

SwaggerUIBundle({
  domNode: docs,
  url: docs.dataset.url,
  deepLinking: true,
  showExtensions: true, // each route's scope
  validatorUrl: null, // would be a request to a third party
});
