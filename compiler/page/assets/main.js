data = JSON.parse(byId("data").textContent);
new Frame(Object.keys(viewsOfPage())).restore();
