$(function () {
  var route = location.pathname.split('/').slice(2), app = $('#app').append('<nav><a href="/jquery/about">About</a></nav>');
  document.title = 'jQuery shop';
  app.on('shop:loaded', 'ul', function () {
    $(this).find('li.sold').hide().end().after($('<p>').text($('li:visible').length + ' in stock').hide().fadeIn(100));
  });
  $.getJSON('/items.json').done(function (items) {
    if (route[0]) {
      return app.append($('<h1>').text(route[0] === 'item' ? items[route[1] - 1].name : 'About us'));
    }

    $('<ul>').append($.map(items, function (item) {
      return $('<li>').toggleClass('sold', item.sold).append($('<a>', { href: 'item/' + item.id, text: item.name }));
    })).appendTo(app).trigger('shop:loaded');
  });
});
