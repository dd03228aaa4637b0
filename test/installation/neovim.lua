-- Does what a person would in the file on the command line, and prints what Neovim's own client got.
local report = {}
local function await(what, check)
  for _ = 1, 1200 do
    if check() then return end
    vim.wait(50)
  end
  error('Gave up waiting for ' .. what .. ': ' .. vim.inspect(vim.diagnostic.get(0)))
end
local function cursor_to(pattern)
  vim.fn.cursor(1, 1)
  vim.fn.search(pattern)
end
local function ask(method)
  local _, answer = next(vim.lsp.buf_request_sync(0, method, vim.lsp.util.make_position_params(0, 'utf-16'), 60000))
  return answer.result
end

local ok, failure = pcall(function()
  await('diagnostics', function() return #vim.diagnostic.get(0) > 0 end)
  report.problem = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1].message
  -- Without the settings, the unused label would still draw a warning.
  vim.cmd('%substitute/HTL/HLT/')
  await('the mend', function() return #vim.diagnostic.get(0) == 0 end)

  cursor_to('LDM')
  report.hover = ask('textDocument/hover').contents.value
  cursor_to('VALUE')
  vim.lsp.buf.rename('ANSWER')
  await('the rename', function() return vim.fn.search('ANSWER', 'nw') > 0 end)
  report.text = vim.api.nvim_buf_get_lines(0, 0, -1, true)
  cursor_to('ANSWER')
  -- Neovim sends its edit of the other buffer after a delay.
  await('the other buffer', function() return next(ask('textDocument/definition') or {}) ~= nil end)
  vim.lsp.buf.definition()
  await('the jump', function() return vim.fn.expand('%:t') ~= 'main.mcasm' end)
  report.definition = vim.fn.expand('%:t') .. ': ' .. vim.fn.getline('.')

  vim.cmd('edit main.mcfor')
  await('FORTRAN', function() return #vim.diagnostic.get(0) > 0 end)
  report.fortran = vim.diagnostic.get(0)[1].message
end)
report.failure = not ok and failure or nil
io.stdout:write(vim.json.encode(report))
vim.cmd('qall!')
