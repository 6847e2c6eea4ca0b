-- Uses the open file as a user would, through the keys of the set-up, and writes what Neovim then shows.
local seen = {}

local function await(what, look)
  assert(vim.wait(90000, function() return look() ~= nil end, 20), 'Neovim never showed ' .. what)
  return look()
end

local function drive()
  local mark = await('a diagnostic', function() return vim.diagnostic.get(0)[1] end)
  local function line() return vim.fn.getline(mark.lnum + 1) end
  seen.code = mark.code
  seen.marked = line():sub(mark.col + 1, mark.end_col)

  vim.cmd('doautocmd CursorHold')
  seen.lens = await('a lens', function() return vim.lsp.codelens.get(0)[1] end).command.title

  vim.api.nvim_win_set_cursor(0, { mark.lnum + 1, line():find('wire') - 1 })
  vim.cmd('normal K')
  local popup = await('a hover', function() return vim.api.nvim_list_wins()[2] end)
  seen.hover = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(popup), 0, -1, true), '\n')

  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.api.nvim_win_set_cursor(0, { mark.lnum + 1, mark.col })
  vim.cmd('normal gra')
  await('the fix', function() return #vim.diagnostic.get(0) == 0 and vim.bo.modified or nil end)
  seen.fixed = line()
end

seen.failure = select(2, pcall(drive))
vim.fn.writefile({ vim.json.encode(seen) }, 'seen.json')
vim.cmd('qall!')
